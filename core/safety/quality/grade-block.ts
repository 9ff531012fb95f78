import { endpointCount } from '../../design/circuit.ts';
import { type PackedPattern, unpackPattern } from '../../patterns/pattern-set.ts';
import { isAtSpeed, type Pattern } from '../../patterns/pattern.ts';
import { allFaults } from '../../sim/fault-list.ts';
import { comparedLanes } from '../../sim/fault-simulator.ts';
import { countLanes, inBlocks, lanesWhere, WORDS } from '../../sim/lanes.ts';
import type { Engine } from '../engine.ts';
import { MOST_DETECTIONS } from './bridging.ts';

export interface GradeJob {
  patterns: PackedPattern[];
  /** For each stuck-at fault, how many detections by other patterns are known. */
  counted: Uint8Array;
  withPaths: boolean;
}

export interface Grade {
  /** For each stuck-at fault, how many of the patterns detect it. Counting stops with the block that reaches the most. */
  detections: Uint8Array;
  /** For each transition fault, the longest path along which it is tested, in multiples of `unit`. */
  tested?: { lengths: Uint16Array; unit: number };
}

/** `block` is what the engine last simulated and observed; `lengths` is an address. */
function creditPaths(
  { model, simulator, faults, lanePaths }: Engine,
  block: Pattern[],
  all: Int32Array,
  lengths: number,
): void {
  const { circuit, binding } = model;
  const detected = faults.detect(all, 'transition').byteOffset;
  inBlocks(block, 32).forEach((patterns, word) => {
    lanePaths.sweep(word, lanesWhere(patterns, isAtSpeed));
    const compared = comparedLanes(binding, endpointCount(circuit), patterns);
    for (let endpoint = 0; endpoint < compared.length; endpoint++)
      lanePaths.endAt(circuit.gates.firstEndpoint + endpoint, compared[endpoint] & simulator.capturing(endpoint, word));
    lanePaths.credit(detected + 4 * word, lengths);
  });
}

/** Lists the faults that are short of detections in `room`, which spares a new list for each block. */
function stillCounted(counted: Uint8Array, detections: Uint8Array, room: Int32Array): Int32Array {
  let count = 0;
  for (let fault = 0; fault < counted.length; fault++)
    if (counted[fault] + detections[fault] < MOST_DETECTIONS) room[count++] = fault;
  return room.subarray(0, count);
}

const lengthsAddress = new WeakMap<Engine, number>();

/** What some patterns add to the bridging coverage estimate and the delay quality level. */
export function gradeBlocks(engine: Engine, { patterns, counted, withPaths }: GradeJob): Grade {
  const { simulator, faults, model } = engine;
  const { count } = model.circuit.sites;
  const detections = new Uint8Array(2 * count);
  const address = lengthsAddress.get(engine) ?? simulator.machine.reserve(count);
  lengthsAddress.set(engine, address);
  const lengths = () => new Uint16Array(simulator.machine.ints.buffer, address, 2 * count);
  lengths().fill(0);
  const all = allFaults(model.circuit);
  const room = new Int32Array(all.length);
  for (const packed of inBlocks(patterns)) {
    const [block, asked] = [packed.map(unpackPattern), stillCounted(counted, detections, room)];
    simulator.simulate(block);
    faults.observeCompared(block);
    const lanes = faults.detect(asked, 'stuck');
    for (let i = 0; i < asked.length; i++) detections[asked[i]] += countLanes(lanes, WORDS * i);
    if (withPaths) creditPaths(engine, block, all, address);
  }
  return withPaths
    ? { detections, tested: { lengths: lengths().slice(), unit: engine.lanePaths.unit } }
    : { detections };
}
