import type { Expression } from '../formats/liberty/library.ts';
import { IntList } from '../platform/int-list.ts';
import { sharedBytes } from '../platform/shared.ts';
import { FALSE, type LogicGraph, NONE, type Sites, TRUE } from './circuit.ts';
import { gather, groupByKey, inverse } from './columns.ts';
import type { ConsensusTerm } from './consensus.ts';

/** A literal, with the fault site that it passes through if it comes straight from a pin, or else NONE. */
export interface Operand {
  literal: number;
  site: number;
}

/** What a function reads, by name. */
export interface Operands {
  named(name: string): Operand;
}

export const unsited = (literal: number): Operand => ({ literal, site: NONE });
const not = ({ literal, site }: Operand): Operand => ({ literal: literal ^ 1, site });
const ALWAYS = unsited(TRUE);
const NO_TERMS: ConsensusTerm[] = [];

/** Builds the AND graph and its fault sites. Nothing is merged or simplified, so every pin keeps a place of its own. */
export class LogicBuilder {
  /** Two literals for each node. */
  readonly fanins: IntList;
  private readonly firstAnd: number;
  private readonly redundant = new Set<number>();
  private readonly siteSignal: IntList;
  private readonly siteNode: IntList;
  private readonly siteSide: IntList;

  /** `pinCount` only says how much room to make. */
  constructor(sourceCount: number, pinCount: number) {
    this.firstAnd = 1 + sourceCount;
    this.fanins = new IntList(2 * (this.firstAnd + pinCount));
    this.fanins.length = 2 * this.firstAnd;
    this.siteSignal = new IntList(pinCount);
    this.siteNode = new IntList(pinCount);
    this.siteSide = new IntList(pinCount);
  }

  /** A site on the whole net of `signal`, until an AND takes it as an operand. */
  addSite(signal: number): number {
    this.siteNode.add(signal >> 1);
    this.siteSide.add(TRUE);
    return this.siteSignal.add(signal);
  }

  buffer(operand: Operand): Operand {
    return this.and(operand, ALWAYS);
  }

  get nodeCount(): number {
    return this.fanins.length >> 1;
  }

  faninsOf(node: number): [number, number] {
    return [this.fanins.items[2 * node], this.fanins.items[2 * node + 1]];
  }

  /** These four take literals that pass no site of their own, and fold constants. */
  both(a: number, b: number): number {
    if (a === FALSE || b === FALSE) return FALSE;
    return a === TRUE ? b : b === TRUE ? a : this.and(unsited(a), unsited(b)).literal;
  }

  either(a: number, b: number): number {
    return this.both(a ^ 1, b ^ 1) ^ 1;
  }

  choose(select: number, whenTrue: number, whenFalse: number): number {
    return this.either(this.both(select, whenTrue), this.both(select ^ 1, whenFalse));
  }

  differ(a: number, b: number): number {
    return this.choose(a, b ^ 1, b);
  }

  /** The literal of a node like `node`, with other operands. */
  copy(node: number, a: number, b: number): number {
    const { literal } = this.and(unsited(a), unsited(b));
    if (this.redundant.has(node)) this.redundant.add(literal >> 1);
    return literal;
  }

  /** The literal of a new node that computes `expression`. */
  build(expression: Expression, operands: Operands, consensus = NO_TERMS): number {
    const firstNew = this.fanins.length;
    let result = this.expand(expression, operands);
    for (let at = 0; at < consensus.length; at++) {
      const term = unsited(this.build(consensus[at].term, operands));
      this.redundant.add(term.literal >> 1);
      result = consensus[at].value ? not(this.and(not(result), not(term))) : this.and(result, not(term));
    }
    return (result.literal >= firstNew ? result : this.buffer(result)).literal;
  }

  private and(a: Operand, b: Operand): Operand {
    const node = this.fanins.add(a.literal) >> 1;
    this.fanins.add(b.literal);
    if (a.site !== NONE) this.place(a.site, node, b.literal);
    if (b.site !== NONE) this.place(b.site, node, a.literal);
    return unsited(2 * node);
  }

  private place(site: number, node: number, side: number): void {
    this.siteNode.items[site] = node;
    this.siteSide.items[site] = side;
  }

  private expand(expression: Expression, operands: Operands): Operand {
    if (expression.op === 'name') return operands.named(expression.name);
    if (expression.op === 'not') return not(this.expand(expression.operand, operands));
    if (expression.op === 'constant') return unsited(expression.value);
    const left = this.expand(expression.left, operands);
    const right = this.expand(expression.right, operands);
    if (expression.op === 'and') return this.and(left, right);
    const neither = this.and(not(left), not(right));
    return expression.op === 'or' ? not(neither) : this.and(not(neither), not(this.and(left, right)));
  }

  /** `siteOrder` gives, for each site as sorted, the number that `addSite` returned. */
  finish(gateSites: Int32Array, arcSites: Int32Array): { logic: LogicGraph; sites: Sites; siteOrder: Int32Array } {
    const { firstAnd, nodeCount } = this;
    const fanins = this.fanins.share();
    const { first: firstFanout, members: fanouts } = groupByKey(halved(fanins), nodeCount, 2 * firstAnd);
    halved(fanouts, fanouts);
    const siteStem = gather(findStems(firstFanout, fanouts), this.siteNode.view());
    const siteOrder = groupByKey(siteStem, nodeCount).members;
    const place = inverse(siteOrder);
    const sites = {
      count: siteOrder.length,
      signal: gather(this.siteSignal.items, siteOrder),
      node: gather(this.siteNode.items, siteOrder),
      side: gather(this.siteSide.items, siteOrder),
      stem: gather(siteStem, siteOrder),
      ofGate: gather(place, gateSites),
      ofArc: gather(place, arcSites),
    };
    const redundant = sharedBytes(nodeCount);
    for (const node of this.redundant) redundant[node] = 1;
    return { logic: { nodeCount, firstAnd, fanins, firstFanout, fanouts, redundant }, sites, siteOrder };
  }
}

function halved(values: Int32Array, halves: Int32Array = new Int32Array(values.length)): Int32Array {
  for (let at = 0; at < values.length; at++) halves[at] = values[at] >> 1;
  return halves;
}

/** For each node, the root of its fanout-free region. */
function findStems(firstFanout: Int32Array, fanouts: Int32Array): Int32Array {
  const stems = new Int32Array(firstFanout.length - 1);
  for (let node = stems.length - 1; node >= 0; node--) {
    stems[node] = firstFanout[node + 1] - firstFanout[node] === 1 ? stems[fanouts[firstFanout[node]]] : node;
  }
  return stems;
}
