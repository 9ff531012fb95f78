// Runs a packaged app's main process and preload script on Node, with a stand-in for Electron that keeps the rules
// of its documentation. It shows that the files are all there and the wiring is right, not that Electron runs them.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';

const ready = Promise.withResolvers();
let isReady = false;
const phase =
  (wanted) =>
  (action) =>
  (...args) => {
    assert.equal(isReady, wanted, `this must be called ${wanted ? 'after' : 'before'} the app is ready`);
    return action?.(...args);
  };
const [beforeReady, afterReady] = [phase(false), phase(true)];
const ignore = () => {};
const handlers = new Map();
const ipcRenderer = new EventEmitter();

/** What the app has asked of Electron. */
export const seen = { utilityProcesses: [], focused: 0 };

export const app = Object.assign(new EventEmitter(), {
  isPackaged: true,
  commandLine: { appendSwitch: beforeReady() },
  enableSandbox: beforeReady(),
  requestSingleInstanceLock(data) {
    seen.handover = data;
    return !process.env.IS_SECOND_INSTANCE;
  },
  whenReady: () => ready.promise,
  getPath: () => process.env.LAUNCHSAFE_HOME,
  getVersion: ignore,
  setAboutPanelOptions: ignore,
  quit: () => (seen.quit = true),
  exit: () => process.exit(0),
});

class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    send: (channel, ...args) => ipcRenderer.emit(channel, {}, ...args),
  });
  isDestroyed = () => false;
  isMinimized = () => false;
  focus = () => seen.focused++;
  loadURL = async (url) => (seen.url = url);

  constructor({ webPreferences }) {
    super();
    afterReady()();
    seen.webPreferences = webPreferences;
  }
}

function forkUtility(script) {
  const execArgv = ['--import', new URL('../service/parent-port.js', import.meta.url).href];
  const child = fork(script, { execArgv, serialization: 'advanced' });
  seen.utilityProcesses.push({ script, child });
  return Object.assign(child, { postMessage: (message) => child.send(message, ignore) });
}

const defaultSession = {
  setSpellCheckerEnabled: ignore,
  setPermissionRequestHandler: ignore,
  setPermissionCheckHandler: ignore,
  webRequest: { onBeforeRequest: (filter) => (seen.filterRequest = filter) },
};

const electron = {
  app,
  BrowserWindow,
  dialog: {},
  nativeTheme: {},
  Menu: { buildFromTemplate: afterReady(), setApplicationMenu: afterReady() },
  screen: { getAllDisplays: afterReady(() => []) },
  session: Object.defineProperty({}, 'defaultSession', { get: afterReady(() => defaultSession) }),
  protocol: { registerSchemesAsPrivileged: beforeReady(), handle: afterReady((_, serve) => (seen.serve = serve)) },
  utilityProcess: { fork: afterReady(forkUtility) },
  ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
};

/** Loads the app in `folder`, as Electron does before it is ready. */
export async function load(folder) {
  globalThis.electron = electron;
  const url = `data:text/javascript,export const { ${Object.keys(electron)} } = globalThis.electron`;
  registerHooks({
    resolve: (name, context, next) => (name === 'electron' ? { url, shortCircuit: true } : next(name, context)),
  });
  const { main } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  await import(pathToFileURL(path.join(folder, main)));
}

export async function becomeReady() {
  isReady = true;
  ready.resolve();
  await ready.promise;
}

/** Runs the preload script as in the sandbox, where it can require only Electron, and returns what the page gets. */
export function loadPage(url = seen.url) {
  const page = {};
  ipcRenderer.invoke = async (channel, ...args) =>
    structuredClone(await handlers.get(channel)({ senderFrame: { url } }, ...structuredClone(args)));
  const contextBridge = { exposeInMainWorld: (name, value) => (page[name] = value) };
  const require = (name) =>
    name === 'electron' ? { contextBridge, ipcRenderer } : assert.fail(`${name} in the sandbox`);
  vm.runInNewContext(readFileSync(seen.webPreferences.preload, 'utf8'), { require });
  return page.launchsafe;
}
