import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { builtFile, entryPoint, type ENTRY_POINTS, packageRoot } from '../../platform/paths.ts';
import { formatVersion } from './codec.ts';

function sourceFiles(): string[] {
  const core = path.join(packageRoot, 'core');
  const names = fs.readdirSync(core, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  return names.sort().map((name) => path.join(core, name));
}

/**
 * The version, with a hash of the code behind some entry points: two builds of one version need not compute the same.
 * A bundle names its chunks by their hashes, so it stands for them all.
 */
export function programIdentity(...entries: (keyof typeof ENTRY_POINTS)[]): string {
  const { version } = JSON.parse(fs.readFileSync(path.join(packageRoot, 'package.json'), 'utf8')) as {
    version: string;
  };
  const scripts = entryPoint('worker').endsWith('.ts') ? sourceFiles() : entries.map(entryPoint);
  const hash = createHash('sha256');
  for (const file of [...scripts, builtFile('kernels.wasm')])
    if (fs.existsSync(file)) hash.update(fs.readFileSync(file));
  return `${version} (build ${hash.digest('hex').slice(0, 12)}, data format ${formatVersion()})`;
}
