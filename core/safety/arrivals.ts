import { type Gates, NONE } from '../design/circuit.ts';
import { FALL, NO_PATH, RISE } from '../design/timing.ts';
import type { Model } from './model.ts';

/** Gate values are "before + 2 × after", so 1 falls and 2 rises. A value with one of these added may do so. */
export const [UNKNOWN_BEFORE, UNKNOWN_AFTER] = [4, 8];
export const toggles = (value: number) => value === 1 || value === 2;
export const edgeOf = (value: number) => (value >> 1) & 1;

/** The inputs among `open`, as bits, on which the output depends for some values of the others among them. */
export function influentialInputs(truth: Uint8Array, firstRow: number, row: number, open: number): number {
  let found = 0;
  for (let flipped = open; found !== open; flipped = (flipped - 1) & open) {
    const at = row ^ flipped;
    for (let left = open & ~found; left !== 0; left &= left - 1) {
      if (truth[firstRow + at] !== truth[firstRow + (at ^ (left & -left))]) found |= left & -left;
    }
    if (flipped === 0) break;
  }
  return found;
}

/**
 * The toggling inputs, as bits, whose change takes the output from its before value to its after value in some order
 * of arrival: that is, after some set of the others has arrived.
 */
export function sensitizedInputs(truth: Uint8Array, firstRow: number, before: number, toggling: number): number {
  const start = truth[firstRow + before];
  let sensitized = 0;
  for (let arrived = toggling; ; arrived = (arrived - 1) & toggling) {
    const row = before ^ arrived;
    for (let left = truth[firstRow + row] === start ? toggling & ~arrived : 0; left !== 0; left &= left - 1) {
      const input = left & -left;
      if (truth[firstRow + (row ^ input)] !== start) sensitized |= input;
    }
    if (arrived === 0) return sensitized;
  }
}

const EDGES = [[FALL], [RISE], [FALL, RISE]];
const possibleEdges = (value: number) => EDGES[value >= UNKNOWN_BEFORE + UNKNOWN_AFTER ? 2 : edgeOf(value)];

const MOST_TABULATED_INPUTS = 4;

/** `sensitizedInputs` for each small gate, from `firstCase[gate]` on, by its inputs' values at two bits each. */
function tabulate({ count, firstArc, firstRow, truth }: Gates): { tables: Uint8Array; firstCase: Int32Array } {
  const cases: number[] = [];
  const starts = new Map<number, number>();
  const firstCase = new Int32Array(count).fill(NONE);
  for (let gate = 0; gate < count; gate++) {
    const inputs = firstArc[gate + 1] - firstArc[gate];
    if (inputs === 0 || inputs > MOST_TABULATED_INPUTS) continue;
    const key = firstRow[gate] * (MOST_TABULATED_INPUTS + 1) + inputs;
    firstCase[gate] = starts.get(key) ?? cases.length;
    if (starts.has(key)) continue;
    starts.set(key, cases.length);
    for (let combination = 0; combination < 4 ** inputs; combination++) {
      const frame = (late: number) =>
        [0, 1, 2, 3].reduce((row, input) => row | (((combination >> (2 * input + late)) & 1) << input), 0);
      const changing = frame(0) ^ frame(1);
      const single = (changing & (changing - 1)) === 0;
      cases.push(single ? changing : sensitizedInputs(truth, firstRow[gate], frame(0), changing));
    }
  }
  return { tables: Uint8Array.from(cases), firstCase };
}

/** One pattern's sensitized arcs, and what the best path up to each gate can reach. */
export class Arrivals {
  /** The longest sensitized path up to each gate, or NO_PATH. */
  readonly time: Int32Array;
  /** For each gate that a path reaches, a bit for each arc by which one does. */
  readonly arcs: Int32Array;
  values: Uint8Array = new Uint8Array();
  private readonly model: Model;
  private readonly swept: Int32Array;
  private readonly toggling: Int32Array;
  private togglingCount = 0;
  private readonly tables: Uint8Array;
  private readonly firstCase: Int32Array;
  private readonly weights: { bound: Float64Array; estimate: Float64Array };
  private unweighed: Float64Array | undefined;

  /** Gates whose every structural path is `shortest` or less are passed over. */
  constructor(model: Model, shortest: number) {
    const { count } = model.circuit.gates;
    this.model = model;
    this.time = new Int32Array(count).fill(NO_PATH);
    this.arcs = new Int32Array(count);
    this.weights = { bound: new Float64Array(count), estimate: new Float64Array(count) };
    this.toggling = new Int32Array(count + 1);
    ({ tables: this.tables, firstCase: this.firstCase } = tabulate(model.circuit.gates));
    const swept = new Int32Array(count);
    let length = 0;
    for (let gate = 0; gate < count; gate++) if (model.timing.through[gate] > shortest) swept[length++] = gate;
    this.swept = swept.subarray(0, length);
  }

  /** An arc's wire and cell, for the edges that occur, or the slowest that may. */
  delay(arc: number, from: number, to: number): number {
    const { wire, cell } = this.model.timing;
    const input = this.values[from];
    const output = this.values[to];
    if ((input | output) < UNKNOWN_BEFORE)
      return wire[2 * arc + (input >> 1)] + cell[4 * arc + (input & 2) + (output >> 1)];
    let slowest = NO_PATH;
    for (const early of possibleEdges(input)) {
      for (const late of possibleEdges(output))
        slowest = Math.max(slowest, wire[2 * arc + early] + cell[4 * arc + 2 * early + late]);
    }
    return slowest;
  }

  /** `scores` has each region's share of the excess over the limit. For `lateness`, see `findLateness`. `swept` is in rising order. */
  sweep(values: Uint8Array, scores: Float64Array, lateness?: Int32Array, swept = this.swept): void {
    const { time, arcs, toggling, tables, firstCase } = this;
    const { firstLogic, firstArc, arcFrom } = this.model.circuit.gates;
    const { wire, cell } = this.model.timing;
    this.values = values;
    this.unweighed = scores;
    for (let i = 0; i < this.togglingCount; i++) time[toggling[i]] = NO_PATH;
    // Whether a gate toggles cannot be predicted, so they are listed without a branch.
    let count = 0;
    for (let i = 0; i < swept.length; i++) {
      const value = values[swept[i]];
      toggling[count] = swept[i];
      count += (value ^ (value >> 1)) & 1;
    }
    this.togglingCount = count;
    for (let i = 0; i < count; i++) {
      const gate = toggling[i];
      const output = values[gate];
      if (gate < firstLogic) {
        this.launch(gate, lateness?.[gate] ?? 0);
        continue;
      }
      const first = firstArc[gate];
      let combination = 0;
      let flags = output;
      for (let arc = firstArc[gate + 1] - 1; arc >= first; arc--) {
        const value = values[arcFrom[arc]];
        flags |= value;
        combination = (combination << 2) | value;
      }
      const known = flags < UNKNOWN_BEFORE;
      let reached = 0;
      let latest = NO_PATH;
      let left =
        known && firstCase[gate] !== NONE ? tables[firstCase[gate] + combination] : this.sensitized(gate, known);
      for (; left !== 0; left &= left - 1) {
        const arc = first + 31 - Math.clz32(left & -left);
        const from = arcFrom[arc];
        if (time[from] === NO_PATH) continue;
        const input = values[from];
        const delay = known
          ? wire[2 * arc + (input >> 1)] + cell[4 * arc + (input & 2) + (output >> 1)]
          : this.delay(arc, from, gate);
        reached |= left & -left;
        latest = Math.max(latest, time[from] + delay);
      }
      time[gate] = latest;
      arcs[gate] = reached;
    }
  }

  private launch(gate: number, late: number): void {
    const { time } = this;
    for (const edge of late === NO_PATH ? [] : possibleEdges(this.values[gate])) {
      const launch = this.model.timing.launch[2 * gate + edge];
      if (launch !== NO_PATH) time[gate] = Math.max(time[gate], late + launch);
    }
  }

  private sensitized(gate: number, known: boolean): number {
    const { firstArc, arcFrom, firstRow, truth } = this.model.circuit.gates;
    let before = 0;
    let changing = 0;
    for (let arc = firstArc[gate + 1] - 1; arc >= firstArc[gate]; arc--) {
      const value = this.values[arcFrom[arc]];
      before = (before << 1) | (value & 1);
      changing = (changing << 1) | ((value ^ (value >> 1)) & 1);
    }
    return (known ? sensitizedInputs : influentialInputs)(truth, firstRow[gate], before, changing);
  }

  /**
   * No path up to a gate has an impact area that scores more than `bound`. `estimate` is about what the best one does
   * score: a region that a path comes back to is counted again. Most patterns have no long path, and never ask.
   */
  weigh(): { bound: Float64Array; estimate: Float64Array } {
    const { unweighed: scores, arcs, toggling, weights } = this;
    if (!scores) return weights;
    const { bound, estimate } = weights;
    const { firstLogic, firstArc, arcFrom } = this.model.circuit.gates;
    const { gateRegion } = this.model.regions;
    for (let i = 0; i < this.togglingCount; i++) {
      const gate = toggling[i];
      const region = gateRegion[gate];
      const score = region === NONE ? 0 : scores[region];
      const gain = score > 0 ? score : 0;
      let highest = gate < firstLogic ? gain : 0;
      let likeliest = gate < firstLogic ? score : -Infinity;
      for (let left = arcs[gate]; left !== 0; left &= left - 1) {
        const from = arcFrom[firstArc[gate] + 31 - Math.clz32(left & -left)];
        const enters = gateRegion[from] !== region;
        highest = Math.max(highest, enters ? bound[from] + gain : bound[from]);
        likeliest = Math.max(likeliest, enters ? estimate[from] + score : estimate[from]);
      }
      bound[gate] = highest;
      estimate[gate] = likeliest;
    }
    this.unweighed = undefined;
    return weights;
  }
}
