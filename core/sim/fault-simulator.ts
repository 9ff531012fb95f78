import { endpointCount, NONE, observedLiteral, stateLiteral } from '../design/circuit.ts';
import { type Binding, responseBit } from '../patterns/binding.ts';
import { type PatternSet, unpackPattern } from '../patterns/pattern-set.ts';
import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import { IntList } from '../platform/int-list.ts';
import { Compactor } from './compactor.ts';
import { faultsWhere } from './fault-list.ts';
import { anyLane, firstLane, inBlocks, WORDS } from './lanes.ts';
import type { Simulator } from './simulator.ts';

/** Fault 2s holds site s at 0: slow to rise, or stuck at 0. Fault 2s + 1 holds it at 1. */
export type FaultKind = 'transition' | 'stuck';

/** The faults that a block of patterns detects, and the first lane that detects each. */
export interface FirstLanes {
  detected: Int32Array;
  lanes: Uint8Array;
}

/** For each endpoint, which of up to 32 patterns compare it. */
export function comparedLanes(binding: Binding, endpoints: number, patterns: readonly Pattern[]): Int32Array {
  const compared = new Int32Array(endpoints);
  patterns.forEach(({ response, shape }, lane) => {
    for (let endpoint = 0; endpoint < endpoints; endpoint++) {
      const bit = responseBit(binding, endpoint, shape.cycles);
      // Only UNKNOWN has the higher bit, and a branch on it would be mispredicted.
      if (bit !== NONE) compared[endpoint] |= (~(response[bit] >> 1) & 1) << lane;
    }
  });
  return compared;
}

/** Fault simulation on the lanes of a simulator's last run. Unknown bits never help a detection. */
export class FaultSimulator {
  private readonly simulator: Simulator;
  /** For the leading edge, and for the trailing one if it matters: where faults are seen, and the kernel's tables. */
  private readonly edges: { observed: number; layout: number }[];
  private readonly trailingDetected: number;
  private readonly faulty: number;
  private readonly list: number;
  private readonly detected: number;
  private readonly kind: FaultKind;
  private readonly compactor?: Compactor;
  private copiedRun = NONE;

  constructor(simulator: Simulator, kind: FaultKind = 'transition') {
    const { machine, circuit } = simulator;
    const { logic, sites } = circuit;
    const nodeEndpoint = new Int32Array(logic.nodeCount).fill(NONE);
    for (let endpoint = 0; endpoint < endpointCount(circuit); endpoint++) {
      nodeEndpoint[observedLiteral(circuit, endpoint) >> 1] = endpoint;
    }
    const siteRows = machine.reserve(4 * sites.count);
    [sites.signal, sites.node, sites.side, sites.stem].forEach((column, field) => {
      const { ints } = machine;
      for (let site = 0; site < sites.count; site++) ints[siteRows / 4 + 4 * site + field] = column[site];
    });
    this.simulator = simulator;
    this.kind = kind;
    this.faulty = machine.reserve(2 * WORDS * logic.nodeCount);
    this.list = machine.reserve(2 * sites.count);
    this.detected = machine.reserve(2 * WORDS * sites.count);
    this.trailingDetected = machine.reserve(circuit.clocking.trailing ? 2 * WORDS * sites.count : 0);
    const graph = [logic.firstFanout, logic.fanouts, nodeEndpoint].map((table) => machine.store(table));
    const scratch = [1, 32, 1024].map((share) => machine.reserve(Math.ceil(logic.nodeCount / share)));
    const bounds = machine.store([2 * WORDS, 1].map((each) => machine.reserve(each * (logic.nodeCount + 1))));
    const { compression } = simulator.binding;
    this.compactor = compression && new Compactor(simulator, compression);
    const compactor = machine.store(this.compactor?.layout ?? [0, 0, 0, 0]);
    this.edges = Array.from({ length: circuit.clocking.trailing ? 2 : 1 }, () => {
      const observed = machine.reserve(WORDS * endpointCount(circuit));
      const tables = machine.store([simulator.fanins, ...graph, observed, this.faulty, ...scratch]);
      return { observed, layout: machine.store([siteRows, tables, bounds, compactor]) };
    });
  }

  /** One word of the lanes in which what an endpoint holds after an edge of the last cycle is what the tester sees. */
  private shown(endpoint: number, word: number, edge: number): number {
    const { simulator } = this;
    const { circuit, frames } = simulator;
    const { phases, fires, gated } = circuit.clocking;
    if (endpoint >= circuit.flopCount) return edge === 0 ? -1 : 0;
    const frame = frames - phases + edge;
    let lanes = gated[endpoint] ? -1 : simulator.lanesOf(frame, fires[endpoint], word);
    if (phases === 1 && !simulator.forced) return lanes;
    for (let later = frame; later < frames; later++) {
      lanes &= simulator.lanesOf(later, circuit.flopForced[endpoint] ^ 1, word);
      if (later > frame) lanes &= simulator.lanesOf(later, fires[endpoint] ^ 1, word);
    }
    const state = stateLiteral(circuit, endpoint);
    return lanes & (simulator.lanesOf(frames, state, word) | simulator.lanesOf(frames, state ^ 1, word));
  }

  /** Sets one word of the lanes in which an endpoint is compared. It counts only where it also captures. */
  observe(endpoint: number, word: number, lanes: number): void {
    const { ints } = this.simulator.machine;
    if (this.compactor) lanes = this.compactor.compare(endpoint, word, lanes);
    for (let edge = 0; edge < this.edges.length; edge++) {
      ints[this.edges[edge].observed / 4 + WORDS * endpoint + word] = lanes && lanes & this.shown(endpoint, word, edge);
    }
  }

  /** Observes what the patterns in the lanes compare. */
  observeCompared(patterns: readonly Pattern[]): void {
    const { circuit, binding } = this.simulator;
    for (let word = 0; word < WORDS; word++) {
      const compared = comparedLanes(binding, endpointCount(circuit), patterns.slice(32 * word, 32 * word + 32));
      for (let endpoint = 0; endpoint < compared.length; endpoint++) this.observe(endpoint, word, compared[endpoint]);
    }
    this.compactor?.update(true);
  }

  /** Observes in every lane what one pattern compares. */
  observeEverywhere({ response, shape }: Pattern): void {
    const { circuit, binding } = this.simulator;
    for (let endpoint = 0, end = endpointCount(circuit); endpoint < end; endpoint++) {
      const bit = responseBit(binding, endpoint, shape.cycles);
      const lanes = bit !== NONE && response[bit] !== UNKNOWN ? -1 : 0;
      for (let word = 0; word < WORDS; word++) this.observe(endpoint, word, lanes);
    }
  }

  /** For each fault of a list in rising order, four words of the lanes that detect it. Valid until the next call. */
  detect(faults: ArrayLike<number>, kind = this.kind): Int32Array {
    const { machine, frameAddress, frames, runs, circuit } = this.simulator;
    const { phases } = circuit.clocking;
    const { ints } = machine;
    ints.set(faults, this.list / 4);
    this.compactor?.update();
    this.edges.forEach(({ layout }, edge) => {
      const [before, after] = [2, 1].map((cycles) => frameAddress[frames - cycles * phases + edge]);
      if (this.copiedRun !== 2 * runs + edge)
        machine.bytes.copyWithin(this.faulty, after, after + 32 * circuit.logic.nodeCount);
      this.copiedRun = 2 * runs + edge;
      const out = edge === 0 ? this.detected : this.trailingDetected;
      machine.kernels.configureFaults(layout);
      machine.kernels.detect(kind === 'stuck' ? 0 : before, after, this.list, faults.length, out);
      for (let i = 0; edge > 0 && i < WORDS * faults.length; i++) ints[this.detected / 4 + i] |= ints[out / 4 + i];
    });
    return ints.subarray(this.detected / 4, this.detected / 4 + WORDS * faults.length);
  }

  /** Simulates up to 128 patterns, and some faults in rising order at the bits that they compare. */
  firstLanes(block: readonly Pattern[], faults: Int32Array): FirstLanes {
    if (block.length === 0) return { detected: new Int32Array(), lanes: new Uint8Array() };
    this.simulator.simulate(block);
    this.observeCompared(block);
    const words = this.detect(faults);
    const places = new IntList();
    for (let i = 0; i < faults.length; i++) if (anyLane(words, WORDS * i)) places.add(i);
    const [detected, lanes] = [new Int32Array(places.length), new Uint8Array(places.length)];
    for (let at = 0; at < detected.length; at++) {
      detected[at] = faults[places.items[at]];
      lanes[at] = firstLane(words, WORDS * places.items[at]);
    }
    return { detected, lanes };
  }

  /** For each fault, the first pattern in `order` that detects it at a compared bit, or NONE. */
  firstDetections(patterns: PatternSet, order: readonly number[], faults: Int32Array): Int32Array {
    const first = new Int32Array((faults.at(-1) ?? 0) + 1).fill(NONE);
    let open = faults;
    for (const indices of inBlocks(order)) {
      if (open.length === 0) break;
      const asked = open;
      const { detected, lanes } = this.firstLanes(patterns.packed(indices).map(unpackPattern), asked);
      detected.forEach((fault, i) => (first[fault] = indices[lanes[i]]));
      open = faultsWhere(asked, (i) => first[asked[i]] === NONE);
    }
    return faults.map((fault) => first[fault]);
  }
}
