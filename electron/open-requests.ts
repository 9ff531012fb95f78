// The projects that the system asks us to open: on the command line, from a second start, or on macOS by an event.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { app } from 'electron';
import { z } from 'zod';

/** `ownArguments` counts the program and, in a checkout, the app's folder. Linux desktops may pass a file: address. */
export function projectInArguments(argv: string[], ownArguments: number): string | undefined {
  const named = argv
    .filter((text) => text !== '' && !text.startsWith('-'))
    .slice(ownArguments)
    .at(-1);
  if (named === undefined) return undefined;
  try {
    return fileURLToPath(named);
  } catch {
    return path.resolve(named);
  }
}

const handover = z.object({ project: z.string() });

/** Holds the latest request until the page takes it, since one can come before there is a page. */
export class OpenRequests {
  onRequest = () => {};
  private project?: string;

  /** Call before the app is ready. False if Launchsafe is already running, and has been handed the request. */
  listen(): boolean {
    const project = projectInArguments(process.argv, process.defaultApp ? 2 : 1);
    // Handed over as data: Chromium reorders the arguments that the first instance would see.
    if (!app.requestSingleInstanceLock(project === undefined ? {} : { project })) return false;
    this.project = project;
    app.on('second-instance', (_event, _argv, _folder, data) => this.request(handover.safeParse(data).data?.project));
    app.on('open-file', (event, file) => {
      event.preventDefault();
      this.request(file);
    });
    return true;
  }

  take(): string | undefined {
    const { project } = this;
    this.project = undefined;
    return project;
  }

  private request(project: string | undefined): void {
    this.project = project ?? this.project;
    this.onRequest();
  }
}
