// Forge packages the desktop app and sets its fuses. electron-builder.config.ts makes installers from that package.
import fs from 'node:fs';
import path from 'node:path';
import { FusesPlugin } from '@electron-forge/plugin-fuses';
import type { ForgeConfig } from '@electron-forge/shared-types';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import { root } from './build/parts.js';
import { writeNotices } from './build/release/notices.ts';
import { builtFiles, stageEngine } from './build/release/stage.ts';
import { ENGINE_FOLDER } from './core/platform/paths.ts';
import { APP_ID, AUTHORS, EXECUTABLE, ICONS, PROJECT_FILE } from './electron/identity.ts';

const { ELECTRON_ZIP_DIR, LAUNCHSAFE_MAC_IDENTITY } = process.env;

// app.asar holds what the main process and the window load. The engine is beside it, as plain files.
const SHELL = /^dist\/(electron-(main|preload|chunks)|renderer)\b/;
let shell: string[] | undefined;

function isInShell(file: string): boolean {
  shell ??= ['package.json', ...builtFiles().filter((name) => SHELL.test(name))];
  return shell.some((name) => `/${name}/`.startsWith(`${file}/`));
}

const config: ForgeConfig = {
  packagerConfig: {
    // macOS would show this name to users.
    executableName: process.platform === 'darwin' ? undefined : EXECUTABLE,
    appBundleId: APP_ID,
    appCategoryType: 'public.app-category.developer-tools',
    appCopyright: `Copyright ${AUTHORS}`,
    win32metadata: { CompanyName: AUTHORS },
    icon: path.join(root, ICONS, 'icon'),
    electronZipDir: ELECTRON_ZIP_DIR,
    asar: true,
    prune: false,
    ignore: (file) => !isInShell(file),
    // electron-builder leaves a packaged app's Info.plist alone, so the association for macOS is here.
    extendInfo: {
      CFBundleDocumentTypes: [
        {
          CFBundleTypeName: PROJECT_FILE.description,
          CFBundleTypeRole: 'Editor',
          LSHandlerRank: 'Owner',
          LSItemContentTypes: [PROJECT_FILE.typeId],
        },
      ],
      UTExportedTypeDeclarations: [
        {
          UTTypeIdentifier: PROJECT_FILE.typeId,
          UTTypeDescription: PROJECT_FILE.description,
          UTTypeConformsTo: ['public.data'],
          UTTypeTagSpecification: { 'public.filename-extension': [PROJECT_FILE.extension] },
        },
      ],
    },
    // Apple silicon runs nothing unsigned. The hardened runtime refuses libraries that are signed ad hoc.
    osxSign: LAUNCHSAFE_MAC_IDENTITY
      ? { identity: LAUNCHSAFE_MAC_IDENTITY }
      : { identity: '-', identityValidation: false, optionsForFile: () => ({ hardenedRuntime: false }) },
  },
  // better-sqlite3 carries Node-API binaries, which Electron loads as they are.
  rebuildConfig: { onlyModules: [] },
  hooks: {
    async packageAfterCopy(_config, appFolder, version, platform, arch) {
      const resources = path.dirname(appFolder);
      stageEngine(path.join(resources, ENGINE_FOLDER), `${platform}-${arch}`);
      // On macOS, Electron's download keeps its licences outside the app, where no installer would take them.
      const download = path.resolve(resources, platform === 'darwin' ? '../../..' : '..');
      const chromium = 'LICENSES.chromium.html';
      if (platform === 'darwin') fs.copyFileSync(path.join(download, chromium), path.join(resources, chromium));
      const own = fs.readFileSync(path.join(download, 'LICENSE'), 'utf8');
      const licence = `${own}\nThe licences of Chromium, Node and their parts are in ${chromium}.`;
      await writeNotices(resources, { name: 'electron', version, purl: `pkg:npm/electron@${version}`, licence });
    },
  },
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.RunAsNode]: false,
      [FuseV1Options.EnableCookieEncryption]: true,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
      [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
    }),
  ],
};

export default config;
