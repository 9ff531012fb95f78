// The self-contained Linux archive, for machines with no network and no Node.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { digestFile } from '../../core/platform/files.ts';
import { root } from '../parts.js';
import { writeNotices } from './notices.ts';
import { manifestOf } from './packages.ts';
import { stageEngine } from './stage.ts';

// It works through a symbolic link, and with any PATH.
const LAUNCHER = `#!/bin/sh
self=$(command -p readlink -f -- "$0") || exit 2
home=\${self%/bin/*}
exec "$home/node/bin/node" "$home/app/bin/launchsafe.js" "$@"
`;

const tar = (cwd: string, ...args: string[]) => execFileSync('tar', args, { cwd, stdio: 'inherit' });

/** The Node that the lock file names, from the npm package that holds it with its licence. */
function addNode(folder: string, target: string, scratch: string) {
  const { version } = manifestOf('node_modules/node');
  const args = [
    'pack',
    `node-${target}@${version}`,
    '--prefer-offline',
    '--loglevel=error',
    '--pack-destination',
    scratch,
  ];
  const packed = execFileSync('npm', args, { cwd: root, encoding: 'utf8' }).trim();
  fs.mkdirSync(folder);
  tar(folder, '-xzf', path.join(scratch, packed), '--strip-components=1', 'package/bin/node', 'package/LICENSE');
  const licence = fs.readFileSync(path.join(folder, 'LICENSE'), 'utf8');
  return { name: 'node', version, purl: `pkg:generic/node@${version}`, licence };
}

/** Writes the archive and its checksum into `out`, and returns the archive's path. */
export async function makeArchive(out: string, arch: string): Promise<string> {
  const target = `linux-${arch}`;
  const name = `launchsafe-${manifestOf('.').version}-${target}`;
  fs.mkdirSync(out, { recursive: true });
  using scratch = fs.mkdtempDisposableSync(path.join(os.tmpdir(), 'launchsafe-archive-'));
  const inside = (...parts: string[]) => path.join(scratch.path, name, ...parts);
  stageEngine(inside('app'), target);
  await writeNotices(inside(), addNode(inside('node'), target, scratch.path));
  for (const manual of ['README.md', 'docs']) fs.cpSync(path.join(root, manual), inside(manual), { recursive: true });
  fs.mkdirSync(inside('bin'));
  fs.writeFileSync(inside('bin/launchsafe'), LAUNCHER, { mode: 0o755 });

  const file = path.resolve(out, `${name}.tar.gz`);
  // Readable by everyone, whoever built it and whoever unpacks it.
  tar(scratch.path, '-czf', `${file}.partial`, '--sort=name', '--owner=0', '--group=0', '--mode=u+w,a+rX,go-w', name);
  fs.renameSync(`${file}.partial`, file);
  fs.writeFileSync(`${file}.sha256`, `${digestFile(file).sha256}  ${path.basename(file)}\n`);
  return file;
}
