// AssemblyScript: the structural search for tests. Each instance serves one graph.
import { Ints } from './arrays';
import { reserveClauses } from './clauses';
import { configureCone } from './cone';
import { reserveGraph } from './graph';
import { reserveHeap } from './heap';
import { reserveImplication } from './implication';
import { reserveJustifier } from './justifier';
import { reserveLearning } from './learning';
import { reserveMiter } from './miter';
import { reserveSight } from './sight';
import { reserveTracer } from './tracer';

export { reserve } from './arrays';
export { resetLemmas } from './clauses';
export { count, dropQuestion, fanins, indexGraph, overflowed, xor } from './graph';
export { place, propagate, set, simulate, size, trail, undo, value, work } from './implication';
export { assume, justify, literals } from './justifier';
export { buildMiter, nearestEnd, spread } from './miter';
export { mayBeSeen, unblock } from './sight';
export { finishTrace, keep, keepSeen, startTrace } from './tracer';

/** Makes room for a graph, and for `spare` more nodes. */
export function configureSearch(nodes: i32, spare: i32): void {
  reserveGraph(nodes, spare);
  reserveClauses();
  reserveImplication();
  reserveLearning();
  reserveHeap();
  reserveJustifier();
}

export function configureCircuit(nodes: i32, tables: Ints): void {
  configureCone(nodes, tables);
  reserveMiter();
  reserveSight();
  reserveTracer();
}
