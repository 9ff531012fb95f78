// Installers, made from the app that Forge has packaged: `npm run installers`.
import type { Configuration } from 'electron-builder';
import { APP_ID, AUTHORS, EXECUTABLE, ICONS, PROJECT_FILE } from './electron/identity.ts';

const { LAUNCHSAFE_HOMEPAGE, LAUNCHSAFE_MAINTAINER } = process.env;

const config: Configuration = {
  appId: APP_ID,
  artifactName: `${EXECUTABLE}-\${version}-\${os}-\${arch}.\${ext}`,
  directories: { output: 'out/release', buildResources: ICONS },
  // A deb or an rpm must name a home page. Without this, it is taken from a GitHub remote.
  extraMetadata: { author: { name: AUTHORS }, ...(LAUNCHSAFE_HOMEPAGE && { homepage: LAUNCHSAFE_HOMEPAGE }) },
  // There is no updater. Left unset, this would write an update feed's address into the app.
  publish: null,
  fileAssociations: [
    {
      ext: PROJECT_FILE.extension,
      name: PROJECT_FILE.typeId,
      description: PROJECT_FILE.description,
      mimeType: PROJECT_FILE.mimeType,
    },
  ],
  linux: {
    target: ['AppImage', 'deb', 'rpm'],
    executableName: EXECUTABLE,
    icon: '.',
    category: 'Development;Electronics',
    synopsis: 'Sign-off of at-speed scan patterns',
    maintainer: LAUNCHSAFE_MAINTAINER ?? AUTHORS,
    syncDesktopName: true,
  },
  // By default an AppImage's menu entry switches the sandbox off.
  appImage: { executableArgs: [] },
  win: { target: 'nsis', executableName: EXECUTABLE, icon: 'icon.ico' },
  // Only an install for all users registers a file association.
  nsis: { perMachine: true, oneClick: false, allowToChangeInstallationDirectory: true, differentialPackage: false },
  mac: { target: 'dmg', icon: 'icon.icns' },
  dmg: { writeUpdateInfo: false },
};

export default config;
