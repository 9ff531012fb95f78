// npm run check-install -- [pack] [git] [archive]   Installs Launchsafe each way into an empty folder, and uses it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../parts.js';
import { makeArchive } from '../release/archive.ts';
import { LICENCES_FILE } from '../release/licences.ts';
import { SBOM_FILE } from '../release/sbom.ts';
import { type Place, run, serveDemo, signOffDemo } from './exercise.ts';

/** Without what `npm run` adds, which includes the checkout's own Node. */
function usersEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE$|INIT_CWD$)/.test(name),
  );
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => !folder.includes('node_modules'));
  return { ...Object.fromEntries(kept), PATH: folders.join(path.delimiter) };
}

function useLibrary(place: Place, ownNode: string): void {
  const script = `import { report } from 'launchsafe';
    await report({ project: 'demo.launchsafe', format: 'xlsx', out: 'report.xlsx' });`;
  fs.writeFileSync(path.join(place.cwd, 'script.mjs'), script);
  if (parseInt(ownNode.slice(1)) < 24)
    assert.match(run(place, ['node', 'script.mjs'], 1), /error LS190: .* needs Node 24/);
  run(place, ['npx', '--no', 'node', 'script.mjs']);
  assert.match(fs.readFileSync(path.join(place.cwd, 'report.xlsx'), 'latin1'), /^PK/);
}

async function installWithNpm(place: Place, source: string): Promise<string> {
  const ownNode = run(place, ['node', '--version']).trim();
  run(place, ['npm', 'install', '--prefix', '.', '--prefer-offline', '--no-audit', '--no-fund', source]);
  const installed = path.join(place.cwd, 'node_modules/launchsafe');
  const launchsafe = path.join(place.cwd, 'node_modules/.bin/launchsafe');
  for (const name of ['library.d.ts', LICENCES_FILE]) fs.accessSync(path.join(installed, 'dist', name));
  signOffDemo(place, [launchsafe], installed);
  await serveDemo(place, launchsafe);
  useLibrary(place, ownNode);
  return `signoff, report, serve and the library work, starting from Node ${ownNode}`;
}

/** Each is given an empty folder to install into and another for the download, and says what it has shown. */
const WAYS: Record<string, (place: Place, downloads: string) => Promise<string>> = {
  pack(place, downloads) {
    // The build is there already, and other checks may be running on it.
    run({ ...place, cwd: root }, ['npm', 'pack', '--ignore-scripts', '--pack-destination', downloads]);
    return installWithNpm(place, path.join(downloads, fs.readdirSync(downloads)[0]));
  },

  git(place) {
    const commit = run({ ...place, cwd: root }, ['git', 'rev-parse', 'HEAD']).trim();
    return installWithNpm(place, `git+${pathToFileURL(root)}#${commit}`);
  },

  async archive(place, downloads) {
    const archive = await makeArchive(downloads, process.arch);
    run({ ...place, cwd: downloads }, ['sha256sum', '--check', `${archive}.sha256`]);
    run(place, ['tar', '-xzf', archive]);
    const home = path.join(place.cwd, path.basename(archive, '.tar.gz'));
    for (const name of [LICENCES_FILE, SBOM_FILE, 'LICENSE']) fs.accessSync(path.join(home, name));
    const launchsafe = path.join(place.cwd, 'launchsafe');
    fs.symlinkSync(path.join(home, 'bin/launchsafe'), launchsafe);

    const canIsolate = spawnSync('unshare', ['-rn', 'true']).status === 0;
    const offline = [...(canIsolate ? ['unshare', '-rn'] : []), 'env', '-i', 'PATH=/nonexistent', launchsafe];
    signOffDemo(place, offline, path.join(home, 'app'));
    await serveDemo({ ...place, env: { ...place.env, PATH: '/nonexistent' } }, launchsafe);
    const network = canIsolate
      ? 'the first two with no network'
      : 'NOT tried without a network, since unshare is not allowed here';
    return `signoff, report and serve work with nothing on the PATH, ${network} (${Math.round(fs.statSync(archive).size / 1e6)} MB)`;
  },
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
for (const way of wanted)
  assert.ok(Object.hasOwn(WAYS, way), `The ways to install are ${Object.keys(WAYS).join(', ')}.`);
for (const way of wanted) {
  using scratch = fs.mkdtempDisposableSync(path.join(os.tmpdir(), 'launchsafe-install-'));
  const [cwd, downloads] = ['a user', 'downloads'].map((name) => path.join(scratch.path, name));
  for (const folder of [cwd, downloads]) fs.mkdirSync(folder);
  const env = { ...usersEnvironment(), LAUNCHSAFE_HOME: path.join(cwd, 'home') };
  console.log(`${way}: ${await WAYS[way]({ cwd, env }, downloads)}`);
}
