import { expectedCells, traceCell } from '../compression/channels.ts';
import { endpointName, NONE } from '../design/circuit.ts';
import { counted, fail, listSome } from '../diagnostics/diagnostic.ts';
import { responseBit, scanPosition } from '../patterns/binding.ts';
import { PatternCode } from '../patterns/codes.ts';
import { type PatternSet, unpackValues } from '../patterns/pattern-set.ts';
import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import { fillUnknown } from '../patterns/stimuli.ts';
import { Random } from '../platform/random.ts';
import { FILLS } from '../repair/fills/index.ts';
import { withoutRisky } from '../repair/mask.ts';
import type { JudgedPattern } from '../safety/judge-block.ts';
import type { Verdict } from '../safety/judge.ts';
import { inBlocks } from '../sim/lanes.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import type { ChannelPosition, RegionActivity } from './result.ts';
import type { Settings } from './settings.ts';

const PATTERNS_NAMED = 3;

/** A pattern set without N bits, judged. */
export interface Evaluation {
  patterns: PatternSet;
  verdicts: Verdict[];
  /** For each pattern, the response bits that simulation does not give. */
  mismatches: number[][];
  /** The same for those that it leaves unknown. */
  unverifiable: number[][];
  /** In how many patterns two drivers of a net fight. */
  contending: number;
  regions: RegionActivity;
}

export type Judged = Pick<Evaluation, 'patterns' | 'verdicts'>;

export const indicesOf = ({ count }: PatternSet) => Array.from({ length: count }, (_, index) => index);
export const atSpeedIndices = (patterns: PatternSet) =>
  indicesOf(patterns).filter((i) => patterns.shape(i).cycles >= 2);

const unpackResponse = (patterns: PatternSet, index: number, packed: Uint8Array) =>
  unpackValues(packed, patterns.shape(index).strobed.length);

/** `take` gets what the circuit gives for some patterns of a set, in any order. */
export function simulatePatterns(
  pool: Pool,
  stage: string,
  patterns: PatternSet,
  indices: number[],
  take: (response: Uint8Array, index: number) => void,
): Promise<void> {
  const blockOf = (block: number[]) => patterns.packed(block);
  return pool.each(stage, 'simulateBlock', inBlocks(indices), blockOf, (responses, block) =>
    block.forEach((index, lane) => take(unpackResponse(patterns, index, responses[lane]), index)),
  );
}

/** Judges some patterns of a set. `take` gets them in any order. Returns their regions' activity. */
export async function judgePatterns(
  pool: Pool,
  stage: string,
  loaded: Loaded,
  patterns: PatternSet,
  indices: number[],
  take: (judged: JudgedPattern, index: number) => void,
): Promise<RegionActivity> {
  const regionCount = loaded.regions.capacity.length;
  const [sum, peakWsa] = [new Float64Array(regionCount), new Int32Array(regionCount)];
  const blockOf = (block: number[]) => patterns.packed(block);
  await pool.each(stage, 'judgeBlock', inBlocks(indices), blockOf, (result, block) => {
    result.wsaSum.forEach((wsa, region) => (sum[region] += wsa));
    result.wsaPeak.forEach((wsa, region) => (peakWsa[region] = Math.max(peakWsa[region], wsa)));
    block.forEach((index, lane) => {
      const judged = result.patterns[lane];
      take({ ...judged, response: unpackResponse(patterns, index, judged.response) }, index);
    });
  });
  const atSpeed = indices.filter((index) => patterns.shape(index).cycles >= 2).length;
  return { meanWsa: sum.map((wsa) => wsa / Math.max(1, atSpeed)), peakWsa };
}

export const verdictOf = ({ wsa, longestSensitizedPath, endpoints }: Verdict) => ({
  wsa,
  longestSensitizedPath,
  endpoints,
});

export async function evaluate(pool: Pool, stage: string, loaded: Loaded, patterns: PatternSet): Promise<Evaluation> {
  const verdicts = new Array<Verdict>(patterns.count);
  const mismatches = new Array<number[]>(patterns.count);
  const unverifiable = new Array<number[]>(patterns.count);
  let contending = 0;
  const regions = await judgePatterns(pool, stage, loaded, patterns, indicesOf(patterns), (judged, index) => {
    const { compression } = loaded.model.binding;
    const expected = patterns.get(index).response;
    const response = compression ? expectedCells(compression, expected, judged.response) : expected;
    verdicts[index] = verdictOf(judged);
    [mismatches[index], unverifiable[index]] = [[], []];
    contending += Number(judged.contends);
    for (let bit = 0; bit < response.length; bit++) {
      if (response[bit] === UNKNOWN || response[bit] === judged.response[bit]) continue;
      (judged.response[bit] === UNKNOWN ? unverifiable : mismatches)[index].push(bit);
    }
  });
  return { patterns, verdicts, mismatches, unverifiable, contending, regions };
}

/** Under compression: where the tester sees a scan bit, and the other cells that a mask of it hides. */
export function channelPosition(
  { design, model, test, spelled }: Loaded,
  bit: number,
  stimulus?: Uint8Array,
): ChannelPosition {
  const { compression, flop } = model.binding;
  const traced = compression && traceCell(compression, bit, stimulus);
  if (!traced || !spelled) return {};
  return {
    channel: test.protocol.outputs[spelled.test.protocol.chains[traced.channel].scanOut].name,
    shift: traced.shift,
    ...(traced.chainMask && { chainMask: endpointName(design, traced.chainMask.flop) }),
    hides: traced.others.map((cell) => endpointName(design, flop[cell])).join(' '),
  };
}

function responseName(loaded: Loaded, bit: number): string {
  const { design, model, test } = loaded;
  const { flop, output } = model.binding;
  if (bit >= flop.length) return `output ${test.protocol.outputs[(bit - flop.length) % output.length].name}`;
  const { channel, shift } = channelPosition(loaded, bit);
  if (channel !== undefined) return `${channel} in shift ${shift}`;
  const { chain, position } = scanPosition(test.protocol.chains, bit);
  return `${endpointName(design, flop[bit])} (chain ${chain}, position ${position})`;
}

/** Stops if expected values disagree with the netlist, naming the first patterns and cells that do. */
export function requireMatch(loaded: Loaded, { mismatches }: Evaluation, file = loaded.test.protocol.file): void {
  const failing = [...mismatches.keys()].filter((index) => mismatches[index].length > 0);
  if (failing.length === 0) return;
  const total = mismatches.reduce((sum, bits) => sum + bits.length, 0);
  const lines = failing
    .slice(0, PATTERNS_NAMED)
    .map((index) => `\n    pattern ${index}: ${listSome(mismatches[index].map((bit) => responseName(loaded, bit)))}`);
  const message = `the netlist does not give ${counted(total, 'expected value')}, in ${counted(failing.length, 'pattern')}:`;
  const remedy = 'Check that the patterns were made for this version of the netlist and library.';
  fail(PatternCode.mismatch, message + lines.join(''), remedy, { file });
}

/** `earlierBits` are as in LongEndpoint. */
export function isCompared(
  { model }: Loaded,
  { shape, response }: Pattern,
  endpoint: number,
  earlierBits: number[] = [],
): boolean {
  const bit = responseBit(model.binding, endpoint, shape.cycles);
  return [bit, ...earlierBits].some((each) => each !== NONE && response[each] !== UNKNOWN);
}

export const maskRisky = (loaded: Loaded, pattern: Pattern, { endpoints }: Verdict) =>
  withoutRisky(loaded, pattern, endpoints);

export function mapPatterns(
  patterns: PatternSet,
  change: (pattern: Pattern, index: number) => Pattern,
  indices = indicesOf(patterns),
): PatternSet {
  const changed = patterns.copy();
  for (const index of indices) changed.set(index, change(patterns.get(index), index));
  return changed;
}

export function withRiskyMasked(loaded: Loaded, { patterns, verdicts }: Judged): PatternSet {
  const risky = indicesOf(patterns).filter((index) => verdicts[index].endpoints.some((long) => long.risky));
  return mapPatterns(patterns, (pattern, index) => maskRisky(loaded, pattern, verdicts[index]), risky);
}

/** The input with its N bits filled: the "before" of every figure. */
export function fillInput({ test, model, spelled }: Loaded, { fill, seed }: Settings): PatternSet {
  // Through a decompressor it is the channel bits that are free.
  const channels = model.binding.compression && spelled;
  const filled = mapPatterns((channels?.test ?? test).patterns, (pattern, index) => {
    const random = new Random(seed, index);
    return fillUnknown(pattern, model.binding.input.length, () => FILLS[fill].value(random));
  });
  return channels ? channels.transform.apply(filled).patterns : filled;
}
