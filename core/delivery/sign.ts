import fs from 'node:fs';
import path from 'node:path';
import type { FileRecord } from '../flow/summary.ts';
import type { DecidedExport } from '../flow/review/types.ts';
import { digestFile } from '../platform/files.ts';
import { packageRoot } from '../platform/paths.ts';
import {
  INSERTED_DESIGN,
  listFiles,
  openRisks,
  type Manifest,
  type Project,
  readReview,
  readRun,
  settingsSha256,
  storeContent,
  storeSignature,
  wordVerdict,
} from '../project/index.ts';
import { type ReportFormat, writeReport } from '../report/index.ts';
import { writeBundle } from './bundle.ts';
import { checkSignable, requireSettled, type SignRequest } from './checks.ts';
import { applyDecisions, type Workplace } from './stored-run.ts';

const REPORTS: Record<string, ReportFormat> = {
  'masks.csv': 'masks',
  'report.html': 'html',
  'report.pdf': 'pdf',
  'report.xlsx': 'xlsx',
  'report.json': 'json',
};

const hashed = ({ path: file, sha256, bytes }: FileRecord) => ({ name: path.basename(file), sha256, bytes });

const decidedFiles = ({ file, faultList }: DecidedExport) => (faultList ? [file, faultList] : [file]);

/** Where scan was inserted, the patterns are of no use without the design that the run wrote. */
function insertedFiles(project: Project, run: number) {
  const files = listFiles(project, run).filter(({ role, name }) => role === 'output' && INSERTED_DESIGN.includes(name));
  return files.length === INSERTED_DESIGN.length
    ? files.map(({ name, sha256, bytes }) => ({ name, sha256, bytes }))
    : [];
}

function describe(project: Project, { run, by }: SignRequest, decided: DecidedExport): Manifest {
  const { summary, files } = readRun(project, run);
  const { overrides, waivers } = readReview(project, run);
  const review = { overrides, waivers, audit: decided };
  requireSettled(run, openRisks(summary, review));
  return {
    format: 1,
    launchsafe: JSON.parse(fs.readFileSync(path.join(packageRoot, 'package.json'), 'utf8')).version,
    design: summary.design.name,
    verdict: wordVerdict(summary, review).label,
    signed: { by: by.trim(), at: new Date().toISOString() },
    inputs: files.flatMap(({ role, name, sha256, bytes }) => (role === 'output' ? [] : { role, name, sha256, bytes })),
    settings: summary.settings,
    ...(summary.generation && { generation: summary.generation }),
    settingsSha256: settingsSha256(summary),
    exports: [...decidedFiles(decided).map(hashed), ...insertedFiles(project, run)],
    figures: decided.figures,
    lostFaults: decided.lostFaults.length,
    forced: overrides.forced,
    waivers,
  };
}

/** Verifies the decided patterns from scratch, freezes the run with its bundle, and writes that bundle. */
export async function signRun(project: Project, request: SignRequest, place: Workplace): Promise<Manifest> {
  const { run, folder } = request;
  checkSignable(project, request);
  const decided = await applyDecisions(project, run, place);
  project.exec('BEGIN IMMEDIATE');
  try {
    const manifest = describe(project, request, decided);
    // The reports show the signature, and the signature holds their hashes: they are written under a draft of it.
    project.exec('SAVEPOINT draft');
    storeSignature(project, run, manifest);
    const reports: FileRecord[] = [];
    for (const [name, format] of Object.entries(REPORTS)) {
      place.onProgress?.({ stage: `Writing ${name}`, fraction: 0 });
      const file = path.join(place.scratch, name);
      await writeReport(project, run, { format, redact: false, audit: decided }, file);
      reports.push({ path: file, ...digestFile(file) });
    }
    place.signal?.throwIfAborted();
    project.exec('ROLLBACK TO draft');
    for (const file of [...decidedFiles(decided), ...reports]) storeContent(project, file);
    storeSignature(project, run, { ...manifest, exports: [...manifest.exports, ...reports.map(hashed)] });
    project.exec('COMMIT');
  } finally {
    if (project.inTransaction) project.exec('ROLLBACK');
  }
  return writeBundle(project, run, folder);
}
