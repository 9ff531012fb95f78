import { FileCode } from '../diagnostics/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import { type MethodChoice, NO_METHODS, parseSpec, specOf } from '../repair/methods/spec.ts';
import { Engine } from '../safety/engine.ts';
import { checkJudged, judgeInput } from './check.ts';
import { type ComparedMethod, INPUT_ROW } from './compare-columns.ts';
import { type MeasuredSet, paperMeasures } from './compare-measures.ts';
import { countDetected, neededFaults } from './coverage.ts';
import { measureDefectQuality } from './defect-quality.ts';
import { atSpeedIndices, withRiskyMasked } from './evaluate.ts';
import { setFigures } from './figures.ts';
import type { CompareOptions, RunRequest } from './request.ts';
import type { Figures } from './summary.ts';
import type { Findings, Session } from './session.ts';
import { repairAndVerify } from './signoff.ts';

/** Each different choice once, under its full name. */
export function chosenMethods(specs: string[]): Map<string, MethodChoice> {
  if (specs.length === 0) fail(FileCode.usage, 'there is no method to compare', 'Choose at least one.');
  return new Map(specs.map(parseSpec).map((choice) => [specOf(choice), choice]));
}

/** Every cell is a number or a name from the tables of methods, so none needs quoting. */
const csvOf = (rows: ComparedMethod[]) =>
  [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))].map((cells) => `${cells.join(',')}\r\n`).join('');

/** A check of the input, and then a whole signoff from it with each method. The exports are verified and not kept. */
export async function compare(session: Session, request: RunRequest, options: CompareOptions): Promise<Findings> {
  const { pool, outputs } = session;
  const { settings } = request;
  const choices = chosenMethods(options.methods);
  const input = await judgeInput(session, request);
  const findings = await checkJudged(session, input);
  const { loaded, before } = input;
  const needed = neededFaults(loaded, input.original);
  const engine = new Engine(loaded.model);
  const measure = async (figures: Figures, lostFaults: number, compared: PatternSet, set: MeasuredSet) => ({
    riskyPatterns: figures.riskyPatterns,
    riskyEndpoints: figures.riskyEndpoints,
    masks: figures.riskyEndpoints - figures.unmaskedRiskyEndpoints,
    peakWsa: figures.peakWsa,
    meanWsa: figures.meanWsa,
    meanClockWsa: figures.meanClockWsa,
    lostFaults,
    faultCoverage: Math.floor((1e6 * figures.safelyDetectedFaults) / Math.max(1, figures.totalFaults)) / 1e4,
    sdql: options.sdql ? (await measureDefectQuality(pool, loaded, compared, settings.period)).sdql : null,
    patterns: figures.patterns,
    ...(await paperMeasures(pool, engine, before, needed, set)),
  });

  const masked = withRiskyMasked(loaded, before);
  const inputSet = { masked, verdicts: before.verdicts, live: atSpeedIndices(masked) };
  const inputRow = await measure(input.figures, findings.lostFaults.length, masked, inputSet);
  const comparison: ComparedMethod[] = [{ method: INPUT_ROW, ...inputRow, seconds: null }];
  for (const [method, choice] of choices) {
    const start = performance.now();
    const mayRenumber = loaded.mayRenumber || choice.rebuild !== undefined;
    const own = { ...input, loaded: { ...loaded, mayRenumber } };
    const done = await repairAndVerify(session, own, { ...settings, ...NO_METHODS, ...choice });
    outputs.discard(done.staged);
    const seconds = Math.round(performance.now() - start) / 1000;
    const { workset, after, safely, lostFaults, log } = done;
    const set = { masked: workset.masked, verdicts: workset.verdicts, live: workset.live, freeShares: log.freeShares };
    const figures = setFigures(loaded, after, countDetected(safely));
    comparison.push({ method, ...(await measure(figures, lostFaults.length, after.patterns, set)), seconds });
  }
  outputs.add('comparison.json', (write) => write(`${JSON.stringify(comparison, undefined, 2)}\n`));
  outputs.add('comparison.csv', (write) => write(csvOf(comparison)));
  return { ...findings, summary: { ...findings.summary, comparison } };
}
