import { type BaseWindow, dialog } from 'electron';
import { z } from 'zod';
import type { PickRequest } from '../core/service/api/index.ts';
import { PROJECT_FILE } from './identity.ts';

const pickRequest = z.object({
  mode: z.enum(['open', 'save', 'folder']),
  title: z.string(),
  name: z.string().optional(),
  replaces: z.boolean().optional(),
  projects: z.boolean().optional(),
}) satisfies z.ZodType<PickRequest>;

const PROJECT_FILTERS = [
  { name: 'Launchsafe projects', extensions: [PROJECT_FILE.extension] },
  { name: 'All files', extensions: ['*'] },
];

export async function pick(window: BaseWindow, request: unknown): Promise<string | undefined> {
  const { mode, title, name, replaces, projects } = pickRequest.parse(request);
  const filters = projects ? PROJECT_FILTERS : [];
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      filters,
      defaultPath: name,
      properties: replaces ? ['createDirectory', 'showOverwriteConfirmation'] : ['createDirectory'],
    });
    return canceled ? undefined : filePath;
  }
  const { filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters,
    properties: mode === 'open' ? ['openFile'] : ['openDirectory', 'createDirectory'],
  });
  return filePaths.at(0);
}
