import path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { builtFile, ENTRY_POINTS, packageRoot } from '../../core/platform/paths.ts';
import type { Output } from './outputs.ts';

// Bundled CommonJS packages require Node's own modules. The library must get past this line on an old Node.
const DEFINE_REQUIRE = "const require = process.getBuiltinModule?.('node:module').createRequire(import.meta.url);";

async function bundle(options: BuildOptions): Promise<Output[]> {
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: packageRoot,
    outdir: builtFile(),
    bundle: true,
    platform: 'node',
    target: 'node24',
    external: ['better-sqlite3', 'cadical-wasm', 'electron', 'exceljs', 'fontkit', 'pdfmake'],
    logLevel: 'silent',
    write: false,
    metafile: true,
  });
  return outputFiles.map((file) => {
    const name = path.relative(builtFile(), file.path);
    return { name, content: file.contents, hashed: path.dirname(name) !== '.', sources: Object.keys(metafile.inputs) };
  });
}

// Splitting keeps what is imported lazily (SQLite, zod, the server) out of the start of every command.
const bundleModules = (entryPoints: Record<string, string>, chunkFolder: string) =>
  bundle({
    entryPoints,
    format: 'esm',
    splitting: true,
    chunkNames: `${chunkFolder}/[name]-[hash]`,
    banner: { js: DEFINE_REQUIRE },
  });

export const bundleEngine = () => bundleModules(ENTRY_POINTS, 'chunks');

export async function bundleElectron(): Promise<Output[]> {
  const processes = {
    'electron-main': 'electron/main.ts',
    'electron-service': 'electron/service.ts',
    'electron-job': 'electron/job.ts',
  };
  // A sandboxed preload cannot be an ES module.
  const preload: BuildOptions = {
    entryPoints: { 'electron-preload': 'electron/preload.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  };
  return [...(await bundleModules(processes, 'electron-chunks')), ...(await bundle(preload))];
}
