// node build/release/main.ts archive|installers [--arch ARCH]   Makes a release in out/release, from a finished build.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../parts.js';

const { values, positionals } = parseArgs({
  options: { arch: { type: 'string', default: process.arch } },
  allowPositionals: true,
});

async function make(kind: string, arch: string): Promise<string[]> {
  if (arch !== 'x64' && arch !== 'arm64') throw new Error(`the architectures are x64 and arm64, not ${arch}`);
  if (kind === 'archive')
    return [await (await import('./archive.ts')).makeArchive(path.join(root, 'out/release'), arch)];
  if (kind !== 'installers') throw new Error('say "archive" or "installers"');
  const { makeInstallers, packageDesktop } = await import('./desktop.ts');
  return makeInstallers(await packageDesktop(path.join(root, 'out'), arch), arch);
}

try {
  for (const file of await make(positionals.join(' '), values.arch)) console.log(file);
} catch (error) {
  console.error(`The release failed: ${(error as Error).message}`);
  process.exitCode = 1;
}
