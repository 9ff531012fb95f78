// What the user can ask of the window, for its shortcuts, its help sheet and Electron's menus.

export interface Command {
  title: string;
  /** "Mod" is Command on macOS and Ctrl elsewhere. */
  keys?: string;
  menu: 'File' | 'Run' | 'Review' | 'View' | 'Help';
}

const TABLE = {
  newProject: { menu: 'File', title: 'New project…', keys: 'Mod+Alt+N' },
  openProject: { menu: 'File', title: 'Open a project…', keys: 'Mod+O' },
  openDemo: { menu: 'File', title: 'Open the demo' },
  openCompressedDemo: { menu: 'File', title: 'Open the compressed demo' },
  export: { menu: 'File', title: 'Export…', keys: 'Mod+E' },
  closeProject: { menu: 'File', title: 'Close project' },
  newRun: { menu: 'Run', title: 'New run', keys: 'Mod+Alt+R' },
  check: { menu: 'Run', title: 'Check', keys: 'Mod+Shift+Enter' },
  signoff: { menu: 'Run', title: 'Sign off', keys: 'Mod+Enter' },
  generate: { menu: 'Run', title: 'Generate', keys: 'Mod+Alt+G' },
  cancel: { menu: 'Run', title: 'Cancel the job', keys: 'Mod+.' },
  nextRisky: { menu: 'Review', title: 'Next risky pattern', keys: 'J' },
  previousRisky: { menu: 'Review', title: 'Previous risky pattern', keys: 'K' },
  accept: { menu: 'Review', title: 'Accept', keys: 'A' },
  comment: { menu: 'Review', title: 'Comment…', keys: 'C' },
  force: { menu: 'Review', title: 'Force a mask…', keys: 'M' },
  waive: { menu: 'Review', title: 'Waive a mask…', keys: 'W' },
  undo: { menu: 'Review', title: 'Undo the last decision', keys: 'U' },
  sign: { menu: 'Review', title: 'Sign the run…' },
  previousView: { menu: 'View', title: 'Previous view', keys: '[' },
  nextView: { menu: 'View', title: 'Next view', keys: ']' },
  theme: { menu: 'View', title: 'Switch between light and dark', keys: 'Mod+Shift+L' },
  shortcuts: { menu: 'Help', title: 'Keyboard shortcuts', keys: '?' },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof TABLE;
export const COMMANDS: Record<CommandName, Command> = TABLE;
export const COMMAND_NAMES = Object.keys(TABLE) as CommandName[];
