import fs from 'node:fs';
import path from 'node:path';
import { writeWhole } from '../../core/platform/files.ts';
import { builtFile } from '../../core/platform/paths.ts';

/** A file for dist/. A `hashed` one has its content's hash in its name, and is reached only through the others. */
export interface Output {
  name: string;
  content: string | Uint8Array;
  hashed?: boolean;
  /** The files that were bundled into it, which tell whose licences go with it. */
  sources?: string[];
}

const KEEP_OUTDATED_MS = 60 * 60 * 1000;

/** Replaces each file atomically and the entry points last, so that a program can start in the middle of a build. */
export function install(outputs: Output[]): void {
  const hashed = outputs.filter((output) => output.hashed);
  for (const { name, content } of [...hashed, ...outputs.filter((output) => !output.hashed)]) {
    writeWhole(builtFile(name), (write) => write(content));
  }
  for (const folder of new Set(hashed.map(({ name }) => builtFile(path.dirname(name))))) removeOutdated(folder);
}

// Recent leftovers stay: a running program may yet import them.
function removeOutdated(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const file = path.join(folder, name);
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > KEEP_OUTDATED_MS) fs.rmSync(file, { force: true });
  }
}
