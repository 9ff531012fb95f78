import path from 'node:path';
import { digestFile, refuseToOverwrite, removeAbandoned, type Sink, StagedFile } from '../platform/files.ts';
import type { FileRecord } from './summary.ts';

/** A run's files. None appears until all are written, and the last one added appears last. */
export class Outputs implements Disposable {
  private readonly folder: string;
  private readonly inputPaths: string[];
  private readonly staged: StagedFile[] = [];

  /** Fails now, not after the run, if one of `names` would replace an input or the folder cannot be written. */
  constructor(folder: string, names: string[], inputs: FileRecord[]) {
    this.folder = folder;
    this.inputPaths = inputs.map((input) => input.path);
    for (const name of names) refuseToOverwrite(this.pathOf(name), this.inputPaths);
    StagedFile.probe(this.pathOf(names[0]));
    removeAbandoned(folder);
  }

  pathOf(name: string): string {
    return path.join(this.folder, name);
  }

  adopt(file: StagedFile): void {
    this.staged.push(file);
  }

  add(name: string, produce: (write: Sink) => void): StagedFile {
    refuseToOverwrite(this.pathOf(name), this.inputPaths);
    const file = new StagedFile(this.pathOf(name), produce);
    this.adopt(file);
    return file;
  }

  /** Takes back a file that turned out not to be wanted. */
  discard(file: StagedFile): void {
    this.staged.splice(this.staged.indexOf(file), 1);
    file.discard();
  }

  commit(): FileRecord[] {
    const records = this.staged.map((file) => ({ path: path.resolve(file.destination), ...digestFile(file.path) }));
    for (const file of this.staged) file.commit();
    return records;
  }

  [Symbol.dispose](): void {
    for (const file of this.staged) file.discard();
  }
}
