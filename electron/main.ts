import path from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, nativeTheme, screen } from 'electron';
import { z } from 'zod';
import { builtFile } from '../core/platform/paths.ts';
import { confineBeforeReady, confineSession, PAGE } from './confine.ts';
import { pick } from './dialogs.ts';
import { APP_ID } from './identity.ts';
import { installMenu } from './menu.ts';
import { CHANNELS } from './messages.ts';
import { OpenRequests } from './open-requests.ts';
import { ServiceProcess } from './service-process.ts';
import { readWindowState, saveWindowState } from './window-state.ts';

const service = new ServiceProcess();
const openRequests = new OpenRequests();

function openWindow(): void {
  const stateFile = path.join(app.getPath('userData'), 'window.json');
  const { bounds, maximized } = readWindowState(
    stateFile,
    screen.getAllDisplays().map(({ workArea }) => workArea),
  );
  const window = new BrowserWindow({
    title: 'Launchsafe',
    ...bounds,
    minWidth: 960,
    minHeight: 600,
    show: false,
    webPreferences: {
      preload: builtFile('electron-preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  const handle = (channel: string, answer: (...request: unknown[]) => unknown) =>
    ipcMain.handle(channel, ({ senderFrame }, ...request) => {
      if (!senderFrame?.url.startsWith(PAGE)) throw new Error('only the Launchsafe page may call the service');
      return answer(...request);
    });
  handle(CHANNELS.call, (method, request) => service.call(method, request));
  handle(CHANNELS.pick, (request) => pick(window, request));
  handle(CHANNELS.theme, (theme) => void (nativeTheme.themeSource = z.enum(['system', 'light', 'dark']).parse(theme)));
  handle(CHANNELS.takeOpenRequest, () => openRequests.take());
  openRequests.onRequest = () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    window.webContents.send(CHANNELS.openRequested);
  };
  installMenu((name) => window.webContents.send(CHANNELS.command, name));
  window.on('close', () => saveWindowState(stateFile, window));
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    const message = `The window ended unexpectedly (${reason}).`;
    const detail = 'The project is intact, and any job goes on.';
    void dialog
      .showMessageBox(window, { type: 'error', message, detail, buttons: ['Reload', 'Quit'] })
      .then(({ response }) => (response === 0 ? window.reload() : app.quit()));
  });
  window.once('ready-to-show', () => {
    if (maximized) window.maximize();
    window.show();
  });
  void window.loadURL(PAGE);
}

function start(): void {
  // Windows groups the window with the installer's shortcut by this.
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  confineBeforeReady();
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().then(() => app.exit());
  });
  // Not awaited: Electron becomes ready only after this module has finished loading.
  void app.whenReady().then(() => {
    confineSession();
    openWindow();
  });
}

if (openRequests.listen()) start();
else app.quit();
