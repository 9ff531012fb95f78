// Which signals are XORs of inputs and states while the chains shift.
import { type Circuit, NONE } from '../design/circuit.ts';
import type { HeldLogic } from '../patterns/scan-trace.ts';

/** The XOR of some terms, in rising order. Term 0 is the constant 1. */
export type Form = readonly number[];

export function xorForms(a: Form, b: Form): Form {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const sum: number[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a[i] !== b[j]) sum.push(a[i] < b[j] ? a[i++] : b[j++]);
    else [i, j] = [i + 1, j + 1];
  }
  return sum.concat(a.slice(i), b.slice(j));
}

/** A sum of products of atoms, each product by its atoms joined with commas. The empty product is 1. */
type Polynomial = Set<string>;

const MOST_PRODUCTS = 64;
const atomsOf = (product: string) => (product === '' ? [] : product.split(',').map(Number));
const toggle = (sum: Polynomial, product: string) => sum.delete(product) || sum.add(product);

/**
 * An XOR gate is several ANDs, none of them linear. So nodes are multiplied out as polynomials, and one that comes out
 * linear is a single atom from there on, which keeps the polynomials as small as one cell's.
 */
export class AffineLogic {
  private readonly fanins: Int32Array;
  private readonly nodeCount: number;
  private readonly held: HeldLogic;
  private readonly isMask: (node: number) => boolean;
  private readonly atoms: Form[] = [];
  private readonly atomNumbers = new Map<string, number>();
  private readonly nodes = new Map<number, Polynomial | undefined>();

  /** A source that `isMask` may gate others: each such product is a term of its own, after the circuit's nodes. */
  constructor(circuit: Circuit, held: HeldLogic, isMask: (node: number) => boolean = () => false) {
    this.fanins = circuit.logic.fanins;
    this.nodeCount = circuit.logic.nodeCount;
    this.held = held;
    this.isMask = isMask;
  }

  /** A form's terms that pass no mask, and for each mask those that it multiplies. */
  split(form: Form): { plain: Form; gated: Map<number, Form> } {
    const gated = new Map<number, Form>();
    const plain = form.filter((term) => {
      const [mask, data] = this.isMask(term) ? [term, 0] : [Math.floor(term / this.nodeCount), term % this.nodeCount];
      if (mask > 0) gated.set(mask, xorForms(gated.get(mask) ?? [], [data]));
      return mask === 0;
    });
    return { plain, gated };
  }

  /** A literal as a form whose terms are source nodes, if it can be shown to be one. */
  formOf(literal: number): Form | undefined {
    const polynomial = this.ofLiteral(literal);
    return polynomial && this.linear(polynomial);
  }

  private linear(polynomial: Polynomial): Form | undefined {
    let sum: Form = [];
    for (const product of polynomial) {
      const factors = atomsOf(product).map((atom) => this.atoms[atom]);
      const form = factors.length > 1 ? this.masked(factors) : (factors.at(0) ?? [0]);
      if (!form) return undefined;
      sum = xorForms(sum, form);
    }
    return sum;
  }

  /** The product of a mask and an XOR of plain sources. */
  private masked(factors: Form[]): Form | undefined {
    const mask = factors.find((form) => form.length === 1 && this.isMask(form[0]));
    const data = factors.find((form) => form.every((term) => term < this.nodeCount && !this.isMask(term)));
    return factors.length === 2 && mask ? data?.map((term) => mask[0] * this.nodeCount + term) : undefined;
  }

  private ofForm(form: Form): Polynomial {
    const terms = form.filter((term) => term !== 0);
    const polynomial: Polynomial = new Set(form[0] === 0 ? [''] : []);
    if (terms.length === 0) return polynomial;
    const atom = this.atomNumbers.get(terms.join()) ?? this.atoms.push(terms) - 1;
    this.atomNumbers.set(terms.join(), atom);
    return polynomial.add(String(atom));
  }

  private ofLiteral(literal: number): Polynomial | undefined {
    const reduced = this.held.reduce(literal);
    if (reduced !== NONE) return this.ofForm(xorForms(reduced & 1 ? [0] : [], reduced > 1 ? [reduced >> 1] : []));
    const node = literal >> 1;
    if (!this.nodes.has(node)) this.nodes.set(node, this.multiply(node));
    const own = this.nodes.get(node);
    if (!own || (literal & 1) === 0) return own;
    const complement = new Set(own);
    toggle(complement, '');
    return complement;
  }

  private multiply(node: number): Polynomial | undefined {
    const left = this.ofLiteral(this.fanins[2 * node]);
    const right = left && this.ofLiteral(this.fanins[2 * node + 1]);
    if (!left || !right) return undefined;
    const sum: Polynomial = new Set();
    for (const a of left) {
      for (const b of right) toggle(sum, [...new Set([...atomsOf(a), ...atomsOf(b)])].sort((x, y) => x - y).join());
    }
    const form = this.linear(sum);
    return form ? this.ofForm(form) : sum.size <= MOST_PRODUCTS ? sum : undefined;
  }
}
