import { existsSync } from 'node:fs';
import path from 'node:path';

function findPackageRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(path.join(folder, 'package.json')) && folder !== path.dirname(folder)) {
    folder = path.dirname(folder);
  }
  return folder;
}

export const packageRoot = findPackageRoot();

/** A file made by `npm run build`. */
export function builtFile(...name: string[]): string {
  return path.join(packageRoot, 'dist', ...name);
}

/** Threads, SQLite and WebAssembly load from plain files, so the desktop app keeps the engine beside its archive. */
export const ENGINE_FOLDER = 'engine';

/** A `builtFile` for Electron's main process to start the engine from. */
export function engineFile(name: string): string {
  const isArchived = path.basename(packageRoot) === 'app.asar';
  return isArchived ? path.join(packageRoot, '..', ENGINE_FOLDER, 'dist', name) : builtFile(name);
}

/** The programs that are bundled into dist/, and the source of each. */
export const ENTRY_POINTS = {
  cli: 'core/cli/main.ts',
  worker: 'core/flow/worker.ts',
  job: 'core/service/jobs/main.ts',
  library: 'core/library/index.ts',
} as const;

/** The script for another thread or process: source when we run from source, so that tests never see a stale build. */
export function entryPoint(name: keyof typeof ENTRY_POINTS): string {
  return import.meta.filename.endsWith('.ts') ? path.join(packageRoot, ENTRY_POINTS[name]) : builtFile(`${name}.js`);
}
