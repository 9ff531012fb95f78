// The real Forge and electron-builder, around a download of Electron that holds only the fuses.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { makeInstallers, packageDesktop } from '../../build/release/desktop.ts';
import { manifestOf } from '../../build/release/packages.ts';
import builderConfig from '../../electron-builder.config.ts';
import { APP_ID, EXECUTABLE, PROJECT_FILE } from '../../electron/identity.ts';
import { root, scratchFolder } from '../support/files.js';
import { randomDesign, writeDesign } from '../support/random-design.js';
import { SMALL_SETTINGS } from '../support/run-design.js';

const scratch = scratchFolder();
const electronVersion = manifestOf('node_modules/electron').version;
/** The marker that @electron/fuses looks for, the wire's version and length, and nine fuses. */
const FUSE_WIRE = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09101100011';
const filesIn = (folder) => readdirSync(folder, { recursive: true });

describe.skipIf(process.platform !== 'linux')('the packaged app', () => {
  let app;
  const resource = (...parts) => path.join(app, 'resources', ...parts);

  function start(args, env) {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [path.join(import.meta.dirname, 'desktop-user.js'), ...args],
      {
        cwd: scratch.path(),
        env: { ...env, APP: resource('app.asar'), LAUNCHSAFE_HOME: scratch.path('home') },
        encoding: 'utf8',
        timeout: 280_000,
      },
    );
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  beforeAll(async () => {
    const download = { electron: FUSE_WIRE, LICENSE: "Electron's licence", 'resources/default_app.asar': '' };
    const entries = Object.entries(download).map(([name, text]) => [name, Buffer.from(text)]);
    scratch.write(`electron-v${electronVersion}-linux-${process.arch}.zip`, zipSync(Object.fromEntries(entries)));
    vi.stubEnv('ELECTRON_ZIP_DIR', scratch.path());
    app = await packageDesktop(scratch.path('out'), process.arch);
    // Electron shows the archive as a folder of that name.
    renameSync(resource('app.asar'), resource('packed.asar'));
    extractAll(resource('packed.asar'), resource('app.asar'));
  });
  afterAll(() => vi.unstubAllEnvs());

  test('has its fuses set', async () => {
    const wire = await getCurrentFuseWire(path.join(app, EXECUTABLE));
    const enabled = Object.keys(wire).filter((fuse) => wire[fuse] === FuseState.ENABLE);
    expect(enabled.map((fuse) => FuseV1Options[fuse])).toEqual([
      'EnableCookieEncryption',
      'EnableEmbeddedAsarIntegrityValidation',
      'OnlyLoadAppFromAsar',
      'WasmTrapHandlers',
    ]);
  });

  test('keeps SQLite, the workers and the WebAssembly outside the archive', () => {
    const special = (folder) =>
      filesIn(resource(folder)).filter((name) => /\.(node|wasm)$|^dist\/worker\.js$/.test(name));
    expect(special('app.asar')).toEqual([]);
    expect(special('engine')).toEqual(
      expect.arrayContaining(['dist/kernels.wasm', 'dist/worker.js', 'node_modules/cadical-wasm/dist/cadical.wasm']),
    );
    expect(special('engine').filter((name) => name.endsWith('.node'))).toEqual([
      `node_modules/better-sqlite3/prebuilds/linux-${process.arch}.node`,
    ]);
  });

  test('opens the projects that it is given, signs off and reports, from its own files alone', () => {
    const files = writeDesign(scratch.path('design'), randomDesign('cli', { patterns: 20 }).texts);
    const RUN = JSON.stringify({ kind: 'signoff', files, settings: SMALL_SETTINGS, jobs: 2 });
    const seen = start(['--lang=de', 'my chip.launchsafe'], { RUN });
    expect(seen.opened).toEqual([scratch.path('my chip.launchsafe'), '/second.launchsafe', '/finder.launchsafe']);
    expect(seen.focused).toBe(3);
    expect(seen.summary).toMatchObject({ verdict: 'safe', after: { unmaskedRiskyEndpoints: 0 } });
    expect(seen.summary.before.riskyEndpoints).toBeGreaterThan(0);
    expect(readFileSync(scratch.path('report.pdf'), 'latin1')).toMatch(/^%PDF-/);
    expect(readFileSync(scratch.path('report.xlsx'), 'latin1')).toMatch(/^PK.*xl\/workbook\.xml/s);
    expect(
      [...seen.scripts, ...seen.demo].filter((file) => !file.startsWith(resource('engine')) || !existsSync(file)),
    ).toEqual([]);

    expect(new Set(seen.statuses)).toEqual(new Set([200]));
    expect(seen.cancelled).toEqual([...seen.statuses.map(() => false), true]);
    expect(seen.foreignCall).toMatch(/only the Launchsafe page/);
    expect(seen.webPreferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      devTools: false,
    });
  });

  test('hands its project to the app that is already running, and opens no window', () => {
    const seen = start(['file:///work/my%20chip.launchsafe'], { IS_SECOND_INSTANCE: '1' });
    expect(seen).toEqual({ handover: { project: '/work/my chip.launchsafe' } });
  });

  test('lists every package that it holds, bundled ones too, in its bill of materials and its licences', () => {
    const { bomFormat, metadata, components, dependencies } = JSON.parse(
      readFileSync(resource('sbom.cdx.json'), 'utf8'),
    );
    expect([bomFormat, metadata.component.name]).toEqual(['CycloneDX', 'launchsafe']);
    const listed = components.map(({ name, version }) => `${name} ${version}`);
    const held = filesIn(resource('engine'))
      .filter((name) => /(^|\/)node_modules\/(@[^/]+\/)?[^/]+\/package\.json$/.test(name))
      .map((name) => path.dirname(name));
    const bundled = ['svelte', 'chart.js', 'zod', 'commander', 'fflate', 'assemblyscript'].map(
      (name) => `node_modules/${name}`,
    );
    const expected = [...held, ...bundled, 'node_modules/electron']
      .map(manifestOf)
      .map(({ name, version }) => `${name} ${version}`);
    const licences = readFileSync(resource('THIRD-PARTY-LICENCES.txt'), 'utf8');
    expect(expected.filter((title) => !listed.includes(title) || !licences.includes(`=\n${title}`))).toEqual([]);
    expect(listed.join()).toMatch(/sqlite 3\.\d+.*cadical \d+\./);
    expect(listed.filter((title) => /^(vite|eslint|node|electron-updater|@sentry\/.*) /.test(title))).toEqual([]);
    const references = new Set([metadata.component, ...components].map((each) => each['bom-ref']));
    expect(references.size).toBe(components.length + 1);
    expect(
      dependencies.flatMap(({ ref, dependsOn }) => [ref, ...dependsOn]).filter((ref) => !references.has(ref)),
    ).toEqual([]);
  });

  test('is accepted by electron-builder, whose Linux packages associate projects and have no updater', async () => {
    const planned = [];
    await makeInstallers(app, process.arch, {
      // The builder checks the whole of this, for every system, against its schema.
      config: {
        ...builderConfig,
        directories: { ...builderConfig.directories, output: scratch.path('installers') },
        extraMetadata: { ...builderConfig.extraMetadata, homepage: 'https://example.invalid' },
      },
      // Stops each target just before it would download the tool that packs it.
      async effectiveOptionComputed(plan) {
        planned.push(
          plan.desktop ? { entry: plan.desktop } : { args: plan[0].join('\n'), entry: readFileSync(plan[1], 'utf8') },
        );
        return true;
      },
    });
    expect(planned).toHaveLength(3);
    for (const { entry } of planned) {
      expect(entry).toContain(`MimeType=${PROJECT_FILE.mimeType};`);
      expect(entry).toContain(`StartupWMClass=${APP_ID}\n`);
      expect(entry).toMatch(new RegExp(`^Exec=(AppRun|/opt/Launchsafe/${EXECUTABLE}) %U$`, 'm'));
    }
    for (const { args } of planned.filter((each) => each.args)) {
      expect(args).toContain(`/usr/share/mime/packages/${EXECUTABLE}.xml`);
      expect(args).toContain(
        `${path.join(root, 'resources/icons/512x512.png')}=/usr/share/icons/hicolor/512x512/apps/`,
      );
    }
    expect(existsSync(resource('app-update.yml'))).toBe(false);
  });

  test('is refused by electron-builder when an option is misspelt, so its schema does check', async () => {
    const config = { ...builderConfig, nsis: { perMachin: true } };
    await expect(
      makeInstallers(app, process.arch, { config, effectiveOptionComputed: async () => true }),
    ).rejects.toThrow(/nsis/);
  });
});

test('the icons for Windows and macOS hold whole pictures of the sizes that they declare', () => {
  const icon = (name) => readFileSync(path.join(root, builderConfig.directories.buildResources, name));
  const widthOf = (png) => (/^.PNG.*IEND.{4}$/s.test(png.toString('latin1')) ? png.readUInt32BE(16) : 'not a picture');
  const ico = icon(builderConfig.win.icon);
  const entries = Array.from({ length: ico.readUInt16LE(4) }, (_, index) => ico.subarray(6 + 16 * index));
  const pictures = entries.map((entry) => ico.subarray(entry.readUInt32LE(12)).subarray(0, entry.readUInt32LE(8)));
  expect(pictures.map(widthOf)).toEqual(entries.map((entry) => entry[0] || 256));
  expect(pictures.map(widthOf)).toContain(256);

  const icns = icon(builderConfig.mac.icon);
  const widths = {};
  for (let rest = icns.subarray(8); rest.length > 0; rest = rest.subarray(rest.readUInt32BE(4))) {
    widths[rest.toString('latin1', 0, 4)] = widthOf(rest.subarray(8, rest.readUInt32BE(4)));
  }
  expect([icns.toString('latin1', 0, 4), icns.readUInt32BE(4)]).toEqual(['icns', icns.length]);
  expect(widths).toMatchObject({ ic07: 128, ic08: 256, ic09: 512, ic10: 1024 });
});
