import path from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { build, type Rolldown } from 'vite';
import { packageRoot } from '../../core/platform/paths.ts';
import type { Output } from './outputs.ts';

export async function buildRenderer(): Promise<Output[]> {
  const { output } = (await build({
    configFile: false,
    root: path.join(packageRoot, 'renderer'),
    base: './',
    logLevel: 'warn',
    plugins: [svelte({ configFile: false, compilerOptions: { runes: true } })],
    // The content security policy allows no data: addresses.
    build: { write: false, assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  })) as Rolldown.RolldownOutput;
  return output.map((file) => ({
    name: `renderer/${file.fileName}`,
    content: file.type === 'chunk' ? file.code : file.source,
    hashed: file.fileName !== 'index.html',
    sources: file.type === 'chunk' ? file.moduleIds : [],
  }));
}
