import { type Circuit, NONE, TRUE } from '../design/circuit.ts';
import { ONE, ZERO } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { FaultKind } from '../sim/fault-simulator.ts';
import type { Implication } from './implication.ts';
import { literalIn, type Unrolling } from './unrolling.ts';

/** The side input through which a node of a fanout-free region is read. */
export function sideOf({ logic }: Circuit, node: number, reader: number): number {
  const first = logic.fanins[2 * reader];
  return first >> 1 === node ? logic.fanins[2 * reader + 1] : first;
}

/** The room that a question may take in the kernel: enough for the whole of any but a huge circuit. */
export const roomForMiter = ({ logic }: Circuit) => Math.min(16 * logic.nodeCount + 64, 1 << 22);

/** The literal that is true when a fault's effect is seen. `complete` says that no endpoint was left out. */
export interface Question {
  detected: number;
  complete: boolean;
}

/** Puts the question "is this fault detected?" to an unrolling. */
export class Miter {
  private readonly circuit: Circuit;
  private readonly unrolling: Unrolling;
  private readonly state: Implication;
  private readonly kind: FaultKind;
  /** For each node of the circuit, whether some path leads from it to an observed endpoint. */
  private readonly visible: Uint8Array;

  constructor(circuit: Circuit, unrolling: Unrolling, state: Implication, kind: FaultKind) {
    const { nodeCount, firstAnd, fanins, firstFanout, fanouts, redundant } = circuit.logic;
    const { after, knownAfter, observedEndpoint } = unrolling;
    const { kernel } = state;
    this.circuit = circuit;
    this.unrolling = unrolling;
    this.state = state;
    this.kind = kind;
    const visible = (this.visible = new Uint8Array(nodeCount));
    for (let node = nodeCount - 1; node >= 0; node--) {
      visible[node] = redundant[node] ? 0 : visible[node] | Number(observedEndpoint[node] !== NONE);
      if (node >= firstAnd && visible[node]) visible[fanins[2 * node] >> 1] = visible[fanins[2 * node + 1] >> 1] = 1;
    }
    const store = ({ buffer, byteOffset, byteLength }: Int32Array | Uint8Array) => {
      const address = kernel.reserve(byteLength) >>> 0;
      new Uint8Array(kernel.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
      return address;
    };
    const tables = [fanins, firstFanout, fanouts, after, knownAfter, observedEndpoint, visible].map(store);
    kernel.configureCircuit(nodeCount, store(Int32Array.from(tables)));
    state.view();
  }

  /** A quick guess at whether the cube leaves room for a fault. It may be wrong either way. */
  isPromising(fault: number): boolean {
    const { side, node } = this.circuit.sites;
    return (
      this.mayLaunch(fault) &&
      this.state.value[literalIn(this.unrolling.after, side[fault >> 1])] !== ZERO &&
      this.state.kernel.mayBeSeen(node[fault >> 1]) === 1
    );
  }

  private mayLaunch(fault: number): boolean {
    const { value } = this.state;
    const arriving = this.circuit.sites.signal[fault >> 1] ^ (fault & 1);
    if (value[this.unrolling.after[arriving >> 1] ^ (arriving & 1)] === 0) return false;
    return this.kind === 'stuck' || value[this.unrolling.before[arriving >> 1] ^ (arriving & 1)] !== 1;
  }

  /**
   * What every test of a fault makes true: the launch, and the way out of its fanout-free region.
   * Undefined if one of these is already false.
   */
  conditions(fault: number): number[] | undefined {
    const { sites, logic } = this.circuit;
    const { before, after, knownBefore, knownAfter } = this.unrolling;
    const { value } = this.state;
    const site = fault >> 1;
    const stem = sites.stem[site];
    if (!this.mayLaunch(fault) || !this.visible[stem]) return undefined;
    const arriving = sites.signal[site] ^ (fault & 1);
    const conditions = [literalIn(after, arriving), knownAfter[arriving >> 1]];
    if (this.kind !== 'stuck') conditions.push(literalIn(before, arriving ^ 1), knownBefore[arriving >> 1]);
    for (let node = sites.node[site], side = sites.side[site]; ;) {
      if (value[literalIn(after, side)] === ZERO) return undefined;
      conditions.push(literalIn(after, side), knownAfter[side >> 1]);
      if (node === stem) break;
      const reader = logic.fanouts[logic.firstFanout[node]];
      side = sideOf(this.circuit, node, reader);
      node = reader;
    }
    return conditions.some((literal) => value[literal] === ZERO)
      ? undefined
      : conditions.filter((each) => each !== TRUE);
  }

  /**
   * Puts the question to the kernel, in place of the last one, once a fault's conditions are set and propagated.
   * It is about all the endpoints that the effect can reach, or one of them. Undefined if it is too large.
   */
  ask(fault: number, select: 'all' | 'nearest' | Random, guarded = false): Question | undefined {
    const { kernel } = this.state;
    kernel.dropQuestion();
    const ends = kernel.spread(this.circuit.sites.stem[fault >> 1]);
    const complete = select === 'all' || ends <= 1;
    const end = complete ? NONE : select === 'nearest' ? kernel.nearestEnd() : select.below(ends);
    const detected = kernel.buildMiter(end, guarded);
    return kernel.overflowed.value ? undefined : { detected, complete };
  }

  /**
   * The same in the unrolling's graph, for a solver. `admit` may add a condition on seeing the effect at an endpoint.
   * A question that is too large demands nothing, so it gives no false proof.
   */
  build(fault: number, select: 'all', admit?: (endpoint: number) => number): Question {
    const question = this.ask(fault, select, admit !== undefined);
    if (!question) return { detected: TRUE, complete: false };
    return { ...question, detected: this.state.publish(admit ?? (() => TRUE))(question.detected) };
  }

  /**
   * Those of `sources`, a true literal for each variable, that the detection of some faults rests on, and the values of
   * the literals `held`. Undefined if a fault is not detected. The faults are in rising order, and no value may be set.
   */
  trace(sources: number[], faults: Iterable<number>, held: readonly number[]): number[] | undefined {
    const { state } = this;
    const { kernel } = state;
    const stems = new Set<number>();
    let isWhole = true;
    kernel.startTrace(state.send(sources));
    for (const literal of held) kernel.keep(literal);
    for (const literal of this.unrolling.constraints) if (state.value[literal] === ONE) kernel.keep(literal);
    // The conditions leave no choice, so they go first, and the ways to the endpoints can then make use of them.
    for (const fault of faults) {
      const conditions = this.conditions(fault);
      for (const literal of conditions ?? []) kernel.keep(literal);
      isWhole &&= conditions !== undefined;
      stems.add(this.circuit.sites.stem[fault >> 1]);
    }
    for (const stem of stems) isWhole &&= kernel.keepSeen(stem) === 1;
    const cube = state.receive(kernel.finishTrace(sources.length));
    return isWhole ? cube : undefined;
  }
}
