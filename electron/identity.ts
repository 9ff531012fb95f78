// What the app, Forge's package and electron-builder's installers must agree on.
export const APP_ID = 'org.launchsafe.Launchsafe';
export const AUTHORS = 'The Launchsafe authors';
export const ICONS = 'resources/icons';

/** Not "launchsafe": the installers put it on the PATH, where a script would take it for the command line. */
export const EXECUTABLE = 'launchsafe-desktop';

export const PROJECT_FILE = {
  extension: 'launchsafe',
  description: 'Launchsafe project',
  mimeType: 'application/x-launchsafe',
  typeId: `${APP_ID}.project`,
};
