// What the build makes, and whether it is up to date. Plain JavaScript: bin/launchsafe.js asks on every start.
import fs from 'node:fs';
import path from 'node:path';

export const root = path.resolve(import.meta.dirname, '..');

const SOURCES = {
  kernels: ['core/sim/kernels', 'core/atpg/kernels', 'build/compile/kernels.ts'],
  engine: ['core', 'build/compile/scripts.ts', 'package.json'],
  electron: ['core', 'electron', 'build/compile/scripts.ts', 'package.json'],
  renderer: [
    'renderer',
    'core/service/api',
    'core/service/codes.ts',
    'core/project',
    'build/compile/renderer.ts',
    'package.json',
  ],
  declarations: ['core/library/index.ts', 'build/compile/declarations.ts'],
  // Last, since the other parts' stamps say which packages they bundled.
  licences: ['core', 'electron', 'renderer', 'build/release/licences.ts'],
};

/** @typedef {keyof typeof SOURCES} Part */

export const PARTS = /** @type {Part[]} */ (Object.keys(SOURCES));

/** @param {Part} part */
export const stampFile = (part) => path.join(root, 'dist', 'stamps', `${part}.json`);

/** @param {string} source @returns {string} */
function describe(source) {
  const stats = fs.statSync(`${root}/${source}`, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return `${source} ${stats?.size} ${stats?.mtimeMs}\n`;
  return fs
    .readdirSync(`${root}/${source}`)
    .map((name) => describe(`${source}/${name}`))
    .join('');
}

/** Changes when a source of `part` is edited, added or removed. @param {Part} part */
export const fingerprint = (part) => [...SOURCES[part], 'package-lock.json'].map(describe).join('');

/** @param {Part} part */
export function isStale(part) {
  try {
    /** @type {{ sources: string, outputs: string[] }} */
    const { sources, outputs } = JSON.parse(fs.readFileSync(stampFile(part), 'utf8'));
    return sources !== fingerprint(part) || !outputs.every((name) => fs.existsSync(`${root}/dist/${name}`));
  } catch {
    return true;
  }
}
