// Which of other people's packages we pass on: bundled into dist/, or loaded from node_modules at run time.
import fs from 'node:fs';
import path from 'node:path';
import { type Part, root, stampFile } from '../parts.js';

export interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
  dependencies?: Record<string, string>;
}

/** `folder` is from the repository's root, with forward slashes: "node_modules/zod". */
export const manifestOf = (folder: string): Manifest =>
  JSON.parse(fs.readFileSync(path.join(root, folder, 'package.json'), 'utf8'));

export const stampOf = (part: Part): { outputs: string[]; packages: string[] } =>
  JSON.parse(fs.readFileSync(stampFile(part), 'utf8'));

const sortedOnce = (folders: Iterable<string>) => [...new Set(folders)].sort();

/** The packages that these source files belong to. */
export const packagesOf = (sources: string[]) =>
  sortedOnce(
    sources.flatMap(
      (file) => /(node_modules\/(@[^/]+\/)?[^/]+\/)+/.exec(file.replaceAll('\\', '/'))?.[0].slice(0, -1) ?? [],
    ),
  );

export const bundledPackages = (parts: Part[]) => sortedOnce(parts.flatMap((part) => stampOf(part).packages));

function resolve(name: string, from: string): string {
  const folder = path.posix.join(from, 'node_modules', name);
  if (fs.existsSync(path.join(root, folder, 'package.json'))) return folder;
  if (from === '.') throw new Error(`the package "${name}" is not installed: run "npm ci"`);
  return resolve(name, path.posix.dirname(from));
}

/** Those that a release needs beside dist/. It brings its own Node, so that one is not among them. */
export function loadedPackages(): string[] {
  const bundled = new Set(bundledPackages(['engine']));
  const direct = Object.keys(manifestOf('.').dependencies ?? {}).filter((name) => name !== 'node');
  const found = new Set(direct.map((name) => resolve(name, '.')).filter((folder) => !bundled.has(folder)));
  for (const folder of found) {
    const needed = Object.keys(manifestOf(folder).dependencies ?? {}).filter((name) => !name.startsWith('@types/'));
    for (const name of needed) found.add(resolve(name, folder));
  }
  return sortedOnce(found);
}
