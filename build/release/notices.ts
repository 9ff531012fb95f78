// The licences and the bill of materials that go with a release.
import fs from 'node:fs';
import path from 'node:path';
import { Cadical } from 'cadical-wasm';
import { PARTS, root } from '../parts.js';
import { LICENCES_FILE, licencesDocument } from './licences.ts';
import { bundledPackages, loadedPackages } from './packages.ts';
import { billOfMaterials, type Component, SBOM_FILE } from './sbom.ts';

/** Node or Electron. */
export interface Runtime {
  name: string;
  version: string;
  purl: string;
  licence: string;
}

function component(type: Component['type'], name: string, version: string, licence: string): Component {
  const purl = `pkg:generic/${name}@${version}`;
  return { 'bom-ref': purl, type, name, version, purl, scope: 'required', licenses: [{ license: { id: licence } }] };
}

function sqliteVersion(): string {
  const header = fs.readFileSync(path.join(root, 'node_modules/better-sqlite3/deps/sqlite3/sqlite3.h'), 'utf8');
  const version = /#define SQLITE_VERSION +"(.+)"/.exec(header)?.[1];
  if (!version) throw new Error("SQLite's version is not in better-sqlite3's header");
  return version;
}

async function cadicalVersion(): Promise<string> {
  using solver = await Cadical.create();
  return solver.signature.replace('cadical-', '');
}

export async function writeNotices(folder: string, { name, version, purl, licence }: Runtime): Promise<void> {
  const [bundled, loaded] = [bundledPackages(PARTS), loadedPackages()];
  const embedded = {
    'node_modules/better-sqlite3': component('library', 'sqlite', sqliteVersion(), 'blessing'),
    'node_modules/cadical-wasm': component('library', 'cadical', await cadicalVersion(), 'MIT'),
  };
  const runtime = { ...component('platform', name, version, 'MIT'), purl };
  const licences = licencesDocument([...bundled, ...loaded], [{ title: `${name} ${version}`, text: licence }]);
  fs.writeFileSync(path.join(folder, LICENCES_FILE), licences);
  fs.writeFileSync(path.join(folder, SBOM_FILE), billOfMaterials({ bundled, loaded, runtime, embedded }));
  fs.copyFileSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'));
}
