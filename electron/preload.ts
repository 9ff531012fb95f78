import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge } from '../core/service/api/index.ts';
import { CHANNELS } from './messages.ts';

const bridge: DesktopBridge = {
  call: (method, request) => ipcRenderer.invoke(CHANNELS.call, method, request),
  pick: (request) => ipcRenderer.invoke(CHANNELS.pick, request),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  onCommand: (listener) => void ipcRenderer.on(CHANNELS.command, (_, name) => listener(name)),
  setTheme: (theme) => ipcRenderer.invoke(CHANNELS.theme, theme),
  onOpenProject(listener) {
    const take = async () => {
      const project: string | undefined = await ipcRenderer.invoke(CHANNELS.takeOpenRequest);
      if (project) listener(project);
    };
    ipcRenderer.on(CHANNELS.openRequested, take);
    void take();
  },
};

contextBridge.exposeInMainWorld('launchsafe', bridge);
