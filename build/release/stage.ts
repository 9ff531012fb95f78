// Copies everything that the engine loads into one folder. The offline archive and the desktop app both ship it.
import fs from 'node:fs';
import path from 'node:path';
import { isStale, PARTS, root } from '../parts.js';
import { loadedPackages, manifestOf, stampOf } from './packages.ts';

/** Within a package. Its nested packages are copied only if they are needed. */
const NEVER_LOADED = /^node_modules$|(^|\/)\.[^/]*$|^(tests?|examples?)$|\.(map|[cm]?ts)$/;

/** Bulk for browsers and compilers, by package. */
const UNUSED: Record<string, RegExp | undefined> = {
  'better-sqlite3': /^(deps|src|binding\.gyp)$/,
  'dejavu-fonts-ttf': /\.txt$/,
  exceljs: /^dist$/,
  pdfmake: /^(build|fonts|src)$/,
};

/** What the last build made, from the repository's root. dist/ itself also holds leftovers of earlier ones. */
export function builtFiles(): string[] {
  const stale = PARTS.filter(isStale);
  if (stale.length > 0) throw new Error(`the build is out of date (${stale.join(', ')}): run "npm run build"`);
  return PARTS.flatMap((part) => stampOf(part).outputs.map((name) => `dist/${name.replaceAll('\\', '/')}`));
}

/** `target` is a platform and an architecture, as Node names them: "linux-x64". */
export function stageEngine(folder: string, target: string): void {
  const copy = (name: string, isWanted: (inner: string) => boolean = () => true) => {
    const from = path.join(root, name);
    const filter = (file: string) => isWanted(path.relative(from, file).replaceAll('\\', '/'));
    fs.cpSync(from, path.join(folder, name), { recursive: true, dereference: true, filter });
  };
  const sqlite = `prebuilds/${target}.node`;
  if (!fs.existsSync(path.join(root, 'node_modules/better-sqlite3', sqlite))) {
    throw new Error(`better-sqlite3 has no binary for ${target}`);
  }
  for (const name of ['package.json', 'bin', 'resources', ...builtFiles()]) copy(name);
  for (const name of loadedPackages()) {
    const unused = UNUSED[manifestOf(name).name];
    copy(name, (inner) =>
      inner.endsWith('.node') ? inner === sqlite : !NEVER_LOADED.test(inner) && !unused?.test(inner),
    );
  }
}
