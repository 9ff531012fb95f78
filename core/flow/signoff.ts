import { refuseCompressed } from '../compression/codes.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import { StilCode } from '../formats/stil/codes.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import { exportNameOf } from '../patterns/format.ts';
import { choosesMethods } from '../repair/methods/spec.ts';
import { chooseChainMasks } from './chain-masks.ts';
import { type JudgedInput, judgeInput } from './check.ts';
import { compactInput } from './compact-input.ts';
import { countDetected, listLostFaults, neededFaults, safeDetections } from './coverage.ts';
import { compareDefectQuality } from './defect-quality.ts';
import { listPatterns, summarizeRepair } from './details.ts';
import { duplicateLost } from './duplication.ts';
import { EFFORTS } from './effort.ts';
import { withRiskyMasked } from './evaluate.ts';
import { rescueExactly, type Unavoidable } from './exact-rescues.ts';
import { stageExport } from './export.ts';
import { proveUndetected, qualityOf, type Untestable, writeFaultList } from './fault-classes.ts';
import { setFigures, sumOf } from './figures.ts';
import { applyMethods, type MethodLog } from './methods.ts';
import { repair } from './repair-rounds.ts';
import type { RunRequest } from './request.ts';
import type { Findings, Session } from './session.ts';
import type { Settings } from './settings.ts';
import { inputSpaces } from './spaces.ts';
import { TopUp } from './top-up.ts';
import { Workset } from './workset.ts';

/** From a judged input to a verified export among the session's outputs. `compare` runs it for each method. */
export async function repairAndVerify({ pool, outputs }: Session, input: JudgedInput, settings: Settings) {
  const effort = EFFORTS[settings.effort];
  const { loaded, before, original } = input;
  if (loaded.model.binding.compression && choosesMethods(settings)) {
    const remedy = 'Use the default rescue: the published methods set scan cells one by one.';
    refuseCompressed('--free, --refill or --rebuild on compressed patterns', loaded.test.protocol.file, remedy);
  }
  const { floating } = loaded.test.protocol;
  if (floating) {
    const message =
      'these patterns expect high impedance, and no export could promise that it still holds after repair';
    fail(StilCode.floatingCompare, message, 'Have the ATPG mask those compares (X in place of T).', floating);
  }
  const needed = neededFaults(loaded, original);
  const spaces = inputSpaces(loaded, before.patterns);

  const workset = await Workset.open(pool, loaded, before, settings.keepX);
  if (settings.compact && spaces.length > 0)
    await compactInput(pool, loaded, workset, spaces, needed, effort, settings.seed);
  const start = settings.compact ? workset.snapshot() : before;
  const log: MethodLog = choosesMethods(settings)
    ? await applyMethods(pool, loaded, workset, spaces, needed, settings)
    : await repair(pool, loaded, start, workset, needed, settings);
  await chooseChainMasks(pool, loaded, workset, needed);
  const topUp = settings.topUp
    ? await new TopUp(pool, loaded, workset, spaces, effort, settings.seed).run(needed, (lost) =>
        duplicateLost(pool, loaded, before, spaces, lost, settings),
      )
    : undefined;
  if (topUp && topUp.summary.addedPatterns > 0 && !choosesMethods(settings)) {
    await repair(pool, loaded, workset.snapshot(), workset, needed, settings, [
      ['keepFaults', 3 * effort.safeFill.rescue],
    ]);
  }
  // A published method is measured as it is, without the solver's help.
  const unavoidable: Unavoidable = choosesMethods(settings)
    ? new Map()
    : await rescueExactly(pool, loaded, workset, needed, effort);
  pool.makeRoom();
  const exported = (set: PatternSet) => new PatternSet(set.packed(workset.exported));
  const { staged, evaluation: after } = await stageExport(
    pool,
    loaded,
    exported(workset.masked),
    outputs.pathOf(exportNameOf(loaded.test.protocol.file)),
  );
  outputs.adopt(staged);
  const safely = await safeDetections(pool, 'Verifying the coverage', loaded, after);
  const lostFaults = await listLostFaults(pool, loaded, original, safely, exported(workset.unmasked), topUp?.proven);
  return { spaces, workset, start, unavoidable, log, topUp: topUp?.summary, staged, after, safely, lostFaults };
}

export async function signoff(session: Session, request: RunRequest): Promise<Findings> {
  const { pool, outputs } = session;
  const { settings } = request;
  const effort = EFFORTS[settings.effort];
  const input = await judgeInput(session, request);
  const { loaded, before, original } = input;
  const { spaces, workset, start, log, topUp, after, safely, lostFaults, ...repaired } = await repairAndVerify(
    session,
    input,
    settings,
  );

  const detected = [original, input.safely, safely];
  const untestable: Untestable = effort.classify
    ? await proveUndetected(pool, loaded, spaces, detected, effort.classify)
    : new Map();
  outputs.add('faults.txt', (write) => writeFaultList(loaded, safely, untestable, write));
  pool.makeRoom();
  const compared = { before: withRiskyMasked(loaded, before), after: after.patterns };
  const defects = await compareDefectQuality(pool, loaded, compared, settings.period);
  pool.makeRoom();

  const { exported } = workset;
  const final = { patterns: workset.masked, verdicts: workset.verdicts };
  const slots = listPatterns(loaded, start, final, lostFaults, log.clockBits);
  // Compacted patterns are new ones, under new numbers: none of them has a "before".
  const renumbered = settings.compact === true || workset.dropped.size > 0;
  const asNew = { before: undefined, changedBits: 0, clockBits: undefined, lostFaults: 0 };
  const patterns = exported.map((slot, index) => ({ ...slots[slot], index, ...(renumbered && asNew) }));
  const unavoidable = new Map(
    exported.map((slot, index) => [index, repaired.unavoidable.get(slot) ?? new Set<number>()]),
  );
  const summary = {
    before: { ...input.figures, quality: qualityOf(input.safely, untestable, defects.before) },
    after: {
      ...setFigures(loaded, after, countDetected(safely)),
      quality: qualityOf(safely, untestable, defects.after),
    },
    repair: {
      ...summarizeRepair(slots, start, final, log.releasedBits),
      unavoidable: sumOf(unavoidable.values(), ({ size }) => size),
    },
    ...(renumbered && { renumbered }),
    topUp,
    originalDetectedFaults: countDetected(original),
  };
  return {
    loaded,
    before: renumbered ? { ...before, verdicts: [] } : before,
    after,
    unavoidable,
    patterns,
    lostFaults,
    summary,
  };
}
