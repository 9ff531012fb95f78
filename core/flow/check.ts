import { countDetected, listLostFaults, originalDetections, safeDetections } from './coverage.ts';
import { listPatterns } from './details.ts';
import { evaluate, fillInput, requireMatch } from './evaluate.ts';
import { setFigures } from './figures.ts';
import { loadInputs } from './load.ts';
import type { RunRequest } from './request.ts';
import type { Findings, Session } from './session.ts';

/** Reads and judges the input: the start of both `check` and `signoff`. */
export async function judgeInput({ pool, listener }: Session, { files, settings }: RunRequest) {
  const loaded = loadInputs(files, settings, listener);
  pool.use(loaded.model);
  const before = await evaluate(pool, 'Judging the patterns', loaded, fillInput(loaded, settings));
  requireMatch(loaded, before);
  const original = await originalDetections(pool, loaded);
  const safely = await safeDetections(pool, 'Simulating faults at safe endpoints', loaded, before, original);
  return { loaded, before, original, safely, figures: setFigures(loaded, before, countDetected(safely)) };
}

export type JudgedInput = Awaited<ReturnType<typeof judgeInput>>;

export const check = async (session: Session, request: RunRequest) =>
  checkJudged(session, await judgeInput(session, request));

export async function checkJudged(session: Session, input: JudgedInput): Promise<Findings> {
  const { loaded, before, original, safely, figures } = input;
  const lostFaults = await listLostFaults(session.pool, loaded, original, safely, before.patterns);
  const summary = { before: figures, originalDetectedFaults: countDetected(original) };
  return { loaded, before, patterns: listPatterns(loaded, before, undefined, lostFaults), lostFaults, summary };
}
