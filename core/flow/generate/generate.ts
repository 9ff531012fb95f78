import type { CompressionPorts } from '../../atpg/scan/compress.ts';
import { type InsertedScan, insertScan } from '../../atpg/scan/insert.ts';
import type { TestPlan } from '../../atpg/scan/plan.ts';
import { forBothEdges } from '../../atpg/unrolling.ts';
import { CompressionCode } from '../../compression/codes.ts';
import { parseStructure } from '../../compression/structures.ts';
import { DesignCode } from '../../design/codes.ts';
import { refuseInternalClock } from '../../design/internal-clocks.ts';
import { fail, warning } from '../../diagnostics/diagnostic.ts';
import { PatternSet } from '../../patterns/pattern-set.ts';
import { type Pattern, UNKNOWN } from '../../patterns/pattern.ts';
import { writeStil } from '../../patterns/stil/write.ts';
import type { Sink, StagedFile } from '../../platform/files.ts';
import { allFaults } from '../../sim/fault-list.ts';
import { countDetected } from '../coverage.ts';
import { measureDefectQuality } from '../defect-quality.ts';
import { firstDetections, missedAmong } from '../detection.ts';
import { listPatterns } from '../details.ts';
import { duplicateVectors } from '../duplication.ts';
import { indicesOf, judgePatterns, maskRisky, withRiskyMasked } from '../evaluate.ts';
import { stageVerified } from '../export.ts';
import { qualityOf, writeFaultList } from '../fault-classes.ts';
import { setFigures, sumOf } from '../figures.ts';
import { type Loaded, type LoadedDesign, loadDesign, loadPatterns } from '../load.ts';
import type { GenerateRequest } from '../request.ts';
import type { Findings, Session } from '../session.ts';
import { blankSpaces, blankTest, requireFreeScanEnable } from './blank-test.ts';
import { compressDesign, planGeneration, throughBypass } from './compress.ts';
import { namedClocks, resolveConstraints } from './constraints.ts';
import { makePatterns } from './make-patterns.ts';

/** Loads the design, first giving it scan if it has none. */
export function loadWithScan(
  { outputs, listener }: Pick<Session, 'outputs' | 'listener'>,
  { files, settings, generation }: GenerateRequest,
): LoadedDesign & { ports?: CompressionPorts } {
  if (settings.internalClock?.length) {
    refuseInternalClock(
      'generate cannot make patterns for an on-chip clock controller',
      'Drop --internal-clock and bypass the controller, or sign off the patterns of another generator.',
    );
  }
  listener.stage('Reading the netlist');
  const clocks = namedClocks(settings, files.protocol);
  const inserted = insertScan(files, { chains: generation.chains, top: settings.top, clocks }, listener.notify);
  const structure = parseStructure(generation.compression ?? '');
  if (!inserted && !structure) return loadDesign(files, settings, listener, () => clocks);
  if (files.codec !== undefined) {
    const message = 'this description cannot be that of logic which generate has yet to insert';
    fail(CompressionCode.codecDiffers, message, 'Leave out --codec.', { file: files.codec });
  }
  const written: StagedFile[] = [];
  const stage = ({ verilog, liberty, def }: InsertedScan) => {
    for (const earlier of written.splice(0)) outputs.discard(earlier);
    for (const [name, text] of Object.entries({ 'design.v': verilog, 'cells.lib': liberty, 'placement.def': def }))
      written.push(outputs.add(name, (write) => write(text)));
    return { netlist: written[0].path, liberty: [written[1].path], def: written[2].path, sdc: files.sdc };
  };
  const scanned = inserted ? stage(inserted) : files;
  const compressed =
    structure &&
    compressDesign(
      loadDesign(scanned, settings, { ...listener, notify() {} }, () => clocks),
      { files: scanned, settings, generation },
      structure,
      listener.notify,
    );
  const final = compressed ? stage(compressed) : scanned;
  const loaded = { ...loadDesign(final, settings, listener, () => clocks), ports: compressed?.ports };
  if (files.def !== undefined) return loaded;
  const message = `${inserted ? 'scan' : 'compression'} was inserted and the placement is estimated, and so is every verdict and activity figure`;
  listener.notify(
    warning(DesignCode.estimatedPlacement, message, 'Sign off the placed, scan-inserted netlist before you tape out.'),
  );
  return { ...loaded, estimated: true };
}

/** Gives patterns their expected values, and masks their risky endpoints if asked to. */
async function expectResponses(
  { pool }: Session,
  loaded: Loaded,
  patterns: Pattern[],
  mask: boolean,
): Promise<PatternSet> {
  const set = PatternSet.of(patterns);
  await judgePatterns(pool, 'Simulating the patterns', loaded, set, indicesOf(set), (judged, index) => {
    const pattern = set.get(index);
    pattern.response = pattern.response.map((value, bit) => (value === UNKNOWN ? UNKNOWN : judged.response[bit]));
    set.set(index, mask ? maskRisky(loaded, pattern, judged) : pattern);
  });
  return set;
}

const writeTest = (plan: TestPlan, set: PatternSet) => (write: Sink) =>
  writeStil(
    { ...plan, patterns: set[Symbol.iterator]().map((pattern) => ({ ...pattern, cycles: pattern.shape.cycles })) },
    write,
  );

export async function generate(session: Session, request: GenerateRequest): Promise<Findings> {
  const { pool, outputs, listener } = session;
  const { files, settings, generation } = request;
  const design = loadWithScan(session, request);
  const constraints = resolveConstraints(design.design, generation.constraints);
  const { plan, plain } = planGeneration(design, request, listener.notify);
  const destination = outputs.pathOf('patterns.stil');
  const blank = loadPatterns(design, blankTest(plan, generation, files.protocol ?? files.netlist), settings, listener);
  if (generation.launch === 'shift') requireFreeScanEnable(plan, blank.model.binding);
  blank.model.faultKind = generation.faults;
  pool.use(blank.model);
  const [chainTest, ...spaces] = blankSpaces(blank, generation, constraints);
  const { patterns: made, untestable } = await makePatterns(
    pool,
    blank,
    forBothEdges(blank.model.circuit, spaces),
    settings,
    generation,
  );

  const safe = generation.safety === 'on';
  const stimuli = made.map(({ pattern, space }) => ({ ...space.template, stimulus: pattern.stimulus }));
  const sources = [chainTest.template, ...stimuli];
  const patterns = await expectResponses(session, blank, sources, safe);
  if (safe && blank.model.binding.compression) {
    const faults = allFaults(blank.model.circuit);
    const lost = missedAmong(faults, await firstDetections(pool, 'Finding the lost faults', patterns, faults));
    const wanted = { sources: PatternSet.of(sources), spaces, lost, peakWsa: generation.peakWsa };
    const copies = await duplicateVectors(pool, blank, wanted, settings);
    for (const copy of await expectResponses(session, blank, copies, safe)) patterns.add(copy);
  }
  const loaded = { ...blank, test: { ...blank.test, patterns } };
  const { staged, evaluation: after } = await stageVerified(
    pool,
    loaded,
    destination,
    writeTest(plan, blank.spelled?.transform.undo(patterns) ?? patterns),
    () => !safe,
  );
  outputs.adopt(staged);
  if (plain && generation.expanded) {
    const expanded = { ...plain, patterns: throughBypass(loaded, plain, after.patterns) };
    outputs.add('expanded.stil', (write) => writeStil(expanded, write));
  }
  const masked = withRiskyMasked(loaded, after);
  const detecting = generation.faults === 'stuck' ? indicesOf(masked) : undefined;
  const safely = await firstDetections(
    pool,
    'Verifying the coverage',
    masked,
    allFaults(loaded.model.circuit),
    detecting,
  );
  outputs.add('faults.txt', (write) => writeFaultList(loaded, safely, untestable, write));
  const quality = qualityOf(safely, untestable, await measureDefectQuality(pool, loaded, masked, settings.period));

  const results = listPatterns(loaded, undefined, after, []).map((result) => ({
    ...result,
    ...made[result.index - 1]?.rescues,
  }));
  const total = (figure: 'calmed' | 'desensitized' | 'masked') => sumOf(results, (result) => result[figure]);
  const rescues = { calmed: total('calmed'), desensitized: total('desensitized'), masked: total('masked') };
  return {
    loaded,
    after,
    patterns: results,
    lostFaults: [],
    summary: {
      generation,
      after: { ...setFigures(loaded, after, countDetected(safely)), quality },
      repair: safe
        ? { ...rescues, safeDesensitized: 0, changedPatterns: 0, changedBits: 0, releasedBits: 0 }
        : undefined,
      originalDetectedFaults: 0,
    },
  };
}
