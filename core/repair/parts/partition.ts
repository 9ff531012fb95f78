// A repair changes a few cells near one path, so on a large design it need not simulate the rest. The design is cut at
// its flip-flops into parts that share no logic.
import { type Circuit, endpointCount, NONE } from '../../design/circuit.ts';
import { sharedBytes, sharedInts } from '../../platform/shared.ts';
import { METRICS } from '../../safety/metrics/index.ts';
import { isPlain, type Model } from '../../safety/model.ts';

/** Parts with fewer gates join a neighbour, since every cut holds some values still. */
export const PART_GATES = { fewest: 4096 };
const SEVERAL = -2;

export interface Partition {
  endpointPart: Int32Array;
  /** 1 for a flip-flop that another part reads. Repair keeps its values, so parts cannot disturb each other. */
  pinned: Uint8Array;
}

class Groups {
  private readonly parent: Int32Array;
  private readonly sizes: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, member) => member);
    this.sizes = new Int32Array(count).fill(1);
  }

  of(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) member = parent[member] = parent[parent[member]];
    return member;
  }

  sizeOf(member: number): number {
    return this.sizes[this.of(member)];
  }

  join(a: number, b: number): void {
    const [kept, gone] = [this.of(a), this.of(b)];
    if (kept === gone) return;
    this.parent[gone] = kept;
    this.sizes[kept] += this.sizes[gone];
  }
}

/** For each gate, the one flip-flop that it depends on, or NONE, or SEVERAL. Only the last kind belongs to one part. */
function findSupport({ gates }: Circuit): Int32Array {
  const support = new Int32Array(gates.count).fill(NONE);
  support.set(gates.launcher);
  for (let gate = gates.firstLogic; gate < gates.count; gate++) {
    for (let arc = gates.firstArc[gate]; arc < gates.firstArc[gate + 1]; arc++) {
      const theirs = support[gates.arcFrom[arc]];
      if (theirs !== NONE) support[gate] = support[gate] === NONE || support[gate] === theirs ? theirs : SEVERAL;
    }
  }
  return support.fill(SEVERAL, gates.firstEndpoint);
}

/** Calls `visit` for each flip-flop and each gate of a part that reads it, other than by the scan path. */
function eachReader({ circuit, binding }: Model, support: Int32Array, visit: (flop: number, gate: number) => void) {
  const { count, firstEndpoint, firstArc, arcFrom } = circuit.gates;
  for (let gate = 0; gate < count; gate++) {
    const endpoint = gate - firstEndpoint;
    const shiftsFrom =
      endpoint >= 0 && endpoint < circuit.flopCount && binding.flop[binding.endpointPlace[endpoint] - 1];
    for (let arc = firstArc[gate]; support[gate] === SEVERAL && arc < firstArc[gate + 1]; arc++) {
      const flop = support[arcFrom[arc]];
      if (flop >= 0 && flop !== shiftsFrom) visit(flop, gate);
    }
  }
}

/** Whether a part can be simulated and judged on its own. */
function isDivisible(model: Model): boolean {
  const { binding, timing, regions, limits } = model;
  return isPlain(model) && !binding.compression && !timing.graph && !regions.overlap && !METRICS[limits.metric].exact;
}

/** Undefined where parts would not help: one holds half of the design, or the design has what parts cannot model. */
export function partitionDesign(model: Model): Partition | undefined {
  if (!isDivisible(model)) return undefined;
  const smallest = PART_GATES.fewest;
  const { circuit } = model;
  const { count, firstEndpoint, firstArc, arcFrom } = circuit.gates;
  const support = findSupport(circuit);
  const groups = new Groups(count);
  for (let gate = 0; gate < count; gate++) {
    for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++)
      if (support[arcFrom[arc]] === SEVERAL) groups.join(gate, arcFrom[arc]);
  }

  const links = new Map<number, number>();
  eachReader(model, support, (flop, gate) => {
    const [a, b] = [groups.of(firstEndpoint + flop), groups.of(gate)];
    const key = Math.min(a, b) * count + Math.max(a, b);
    if (a !== b) links.set(key, (links.get(key) ?? 0) + 1);
  });
  for (const [key] of [...links].sort((a, b) => b[1] - a[1] || a[0] - b[0])) {
    const [a, b] = [Math.floor(key / count), key % count];
    if (Math.min(groups.sizeOf(a), groups.sizeOf(b)) < smallest) groups.join(a, b);
  }

  const endpointPart = sharedInts(endpointCount(circuit)).map((_, endpoint) => groups.of(firstEndpoint + endpoint));
  if (count < 2 * smallest || endpointPart.some((part) => 2 * groups.sizeOf(part) > count)) return undefined;
  const pinned = sharedBytes(circuit.flopCount);
  eachReader(model, support, (flop, gate) => (pinned[flop] |= Number(groups.of(gate) !== endpointPart[flop])));
  return { endpointPart: sharedInts(endpointPart), pinned };
}
