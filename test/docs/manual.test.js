import { spawnSync } from 'node:child_process';
import { existsSync, globSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { root, scratchFolder } from '../support/files.js';

const scratch = scratchFolder();
const read = (page) => readFileSync(path.resolve(root, page), 'utf8');
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const anchorsOf = (page) => Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading));

test('every link leads to a file and a heading, and every page is linked to', () => {
  const pages = globSync(['README.md', 'docs/**/*.md'], { cwd: root });
  const links = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
      page,
      target: file ? path.join(path.dirname(page), file) : page,
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(path.join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
  expect(pages.filter((page) => !links.some(({ target }) => target === page))).toEqual(['README.md']);
});

test('the first sign-off works as it is written', { timeout: 120_000 }, () => {
  const blocks = Array.from(read('docs/first-sign-off.md').matchAll(/```sh\n([^`]*)```/g), ([, block]) => block);
  const script = [
    'launchsafe() { "$NODE" "$PROGRAM" "$@" >&2; echo "$1 $?"; }',
    ...blocks.filter((block) => !block.includes('serve')),
  ];
  symlinkSync(path.join(root, 'resources'), scratch.path('resources'));
  const env = { ...process.env, NODE: process.execPath, PROGRAM: path.join(root, 'dist/cli.js') };
  const { stdout, stderr } = spawnSync('sh', ['-c', script.join('\n')], { cwd: scratch.path(), env, encoding: 'utf8' });
  expect(stdout, stderr).toBe('check 1\nsignoff 0\nreport 0\nsign 0\nverify 0\n');
});
