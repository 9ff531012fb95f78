// A run's inputs and outputs.
import fs from 'node:fs';
import path from 'node:path';
import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { RunResult } from '../flow/result.ts';
import type { FileRecord, InputRecord } from '../flow/summary.ts';
import { digestFile, refuseToOverwrite, StagedFile } from '../platform/files.ts';
import { readContent, storeContent } from './contents.ts';
import { failDamaged, failNotFound, type Project } from './database.ts';

export interface StoredFile extends FileRecord {
  id: number;
  role: InputRecord['role'] | 'output';
  /** The last part of `path`, which may be another system's. */
  name: string;
}

export function storeFiles(project: Project, run: number, { summary, outputs }: RunResult): void {
  const insert = project.prepare('INSERT INTO files (run, role, name, path, sha256) VALUES (?, ?, ?, ?, ?)');
  for (const file of [...summary.inputs, ...outputs.map((output) => ({ ...output, role: 'output' }))]) {
    storeContent(project, file);
    insert.run(run, file.role, path.win32.basename(file.path), path.resolve(file.path), file.sha256);
  }
}

export function listFiles(project: Project, run: number): StoredFile[] {
  const sql = 'SELECT id, role, name, path, sha256, bytes FROM files JOIN contents USING (sha256) WHERE run = ?';
  const files = project.prepare<[number], StoredFile>(`${sql} ORDER BY id`).all(run);
  // The names become paths, and a project may come from anywhere.
  if (files.some(({ name }) => /^\.{0,2}$|[/\\\0]/.test(name))) failDamaged(project.name, 'a file name is not plain');
  return files;
}

export function findOutput(project: Project, run: number, name: string): StoredFile {
  const output = listFiles(project, run).find((file) => file.role === 'output' && file.name === name);
  return output ?? failNotFound(project, `output ${name} of run ${run}`);
}

/** Stops if writing `file` would replace the project or any run's input, even one that has since been moved. */
export function protectInputs(project: Project, file: string): void {
  const inputs = project.prepare<[], string>("SELECT DISTINCT path FROM files WHERE role <> 'output'").pluck().all();
  refuseToOverwrite(file, [project.name, ...inputs]);
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return;
  const sameSize = project
    .prepare<[number], string>(
      `SELECT sha256 FROM files JOIN contents USING (sha256) WHERE bytes = ?
       GROUP BY sha256 HAVING sum(role = 'output') = 0`,
    )
    .pluck()
    .all(fs.statSync(file).size);
  if (sameSize.length > 0 && sameSize.includes(digestFile(file).sha256)) refuseToOverwrite(file, [file]);
}

/**
 * Writes a run's files to `folder`/inputs and `folder`/outputs, and returns them with their new paths.
 * It replaces nothing: a file that is already there must be the same.
 */
export function extractRun(project: Project, run: number, folder: string): StoredFile[] {
  const taken = new Set<string>();
  const files = listFiles(project, run).map((file) => {
    const place = path.resolve(folder, file.role === 'output' ? 'outputs' : 'inputs');
    let target = path.join(place, file.name);
    for (let copy = 2; taken.has(target.toLowerCase()); copy++) target = path.join(place, `${copy}-${file.name}`);
    taken.add(target.toLowerCase());
    return { ...file, path: target };
  });
  if (files.length === 0) failNotFound(project, `run ${run}`);
  const staged: StagedFile[] = [];
  try {
    for (const { path: file, sha256 } of files) {
      if (!fs.existsSync(file)) staged.push(new StagedFile(file, (write) => readContent(project, sha256, write)));
      else if (digestFile(file).sha256 !== sha256) {
        fail(FileCode.unwritable, 'a different file is already here', 'Extract to an empty folder.', { file });
      }
    }
    for (const file of staged) file.commit();
  } finally {
    for (const file of staged) file.discard();
  }
  return files;
}
