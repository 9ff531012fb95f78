import { FALSE, TRUE } from '../design/circuit.ts';
import { UNKNOWN } from '../patterns/pattern.ts';
import type { Random } from '../platform/random.ts';
import type { Graph } from './graph.ts';
import { newSearchKernel } from './kernel.ts';

/** Source literals that make the goals true whatever the other sources are; or why there are none. */
export type Outcome = number[] | 'impossible' | 'aborted';

export interface Justification {
  /** So many values at the start of the trail follow from sources, and need no justifying. */
  settled: number;
  conflicts: number;
  /** Varies the choices. */
  random?: Random;
  /** Literals that hold too, but need no justifying. */
  given?: readonly number[];
  /** Implies only around what the search touches: quicker where there are few conflicts, slower for a proof. */
  narrow?: boolean;
}

/**
 * Values on a graph as it was when this was made, with all that follows from them, and the structural search. The
 * kernel's copy of the graph takes `spare` further nodes, for one question at a time.
 */
export class Implication {
  readonly graph: Graph;
  readonly kernel = newSearchKernel();
  readonly nodeCount: number;
  /** For each literal. */
  value = new Uint8Array();
  /** The literals made true, in order, and each node's place among them. */
  trail = new Int32Array();
  place = new Int32Array();
  private fanins = new Int32Array();
  private literals = new Int32Array();
  private readonly capacity: number;

  constructor(graph: Graph, spare = 0) {
    this.graph = graph;
    this.nodeCount = graph.count;
    this.capacity = graph.count + spare;
    this.kernel.configureSearch(graph.count, spare);
    this.view();
    this.fanins.set(graph.fanins.subarray(0, 2 * graph.count));
    this.kernel.indexGraph();
  }

  /** Call whenever the kernel has reserved memory. */
  view(): void {
    const { memory, value, trail, place, fanins, literals } = this.kernel;
    const ints = (array: { value: number }, each: number) =>
      new Int32Array(memory.buffer, array.value >>> 0, each * this.capacity);
    this.value = new Uint8Array(memory.buffer, value.value >>> 0, 2 * this.nodeCount);
    [this.trail, this.place] = [ints(trail, 1), ints(place, 1)];
    [this.fanins, this.literals] = [ints(fanins, 2), ints(literals, 2)];
  }

  get size(): number {
    return this.kernel.size.value;
  }

  /** Mostly how many values have ever been taken back: a measure of effort that repeats from run to run. */
  get work(): number {
    return this.kernel.work.value;
  }

  /** The constant that a literal has come to, or else the literal. */
  simplified(literal: number): number {
    return literal < this.value.length && this.value[literal] !== UNKNOWN ? this.value[literal] : literal;
  }

  /** Makes a literal true. False if it is already false. */
  set(literal: number): boolean {
    return this.kernel.set(literal, TRUE, TRUE) === 1;
  }

  propagate(): boolean {
    return this.kernel.propagate() === 1;
  }

  /** Takes back all but the first `size` values. */
  undo(size: number): void {
    this.kernel.undo(size);
  }

  /** Hands the kernel a list, and returns where it ends. */
  send(list: readonly number[], start = 0): number {
    const { literals } = this;
    for (let i = 0; i < list.length; i++) literals[start + i] = list[i];
    return start + list.length;
  }

  receive(count: number): number[] {
    const list: number[] = [];
    for (let i = 0; i < count; i++) list.push(this.literals[i]);
    return list;
  }

  /** Sets few sources, and learns from conflicts, so it can prove that there is no solution. Leaves the trail as it is. */
  justify(goals: readonly number[], { settled, conflicts, random, given = [], narrow }: Justification): Outcome {
    const count = this.send(given, this.send(goals));
    const found = this.kernel.justify(goals.length, count, settled, conflicts, !narrow, random ? random.bits() | 1 : 0);
    return found >= 0 ? this.receive(found) : found === -1 ? 'impossible' : 'aborted';
  }

  /** Copies the nodes of the kernel's question into the graph, and returns what its literals are there. */
  publish(sourceFor: (tag: number) => number): (literal: number) => number {
    const { fanins, graph, nodeCount } = this;
    const copies = new Int32Array(this.kernel.count.value - nodeCount);
    const copyOf = (literal: number) =>
      literal < 2 * nodeCount ? literal : copies[(literal >> 1) - nodeCount] ^ (literal & 1);
    for (let i = 0, edge = 2 * nodeCount; i < copies.length; i++, edge += 2) {
      const [a, b] = [fanins[edge], fanins[edge + 1]];
      copies[i] = a === FALSE ? sourceFor(b) : graph.and(copyOf(a), copyOf(b));
    }
    return copyOf;
  }
}
