import { ABSENT, NameTable } from '../text/name-table.ts';
import { detached } from '../text/names.ts';
import { VerilogCode } from './codes.ts';
import { JoinedNets } from './joined-nets.ts';
import type { VerilogLexer } from './lexer.ts';
import { ONE_NET, UNCONNECTED } from './netlist.ts';

export const MAX_WIDTH = 1 << 16;
// A few bytes can name a wide bus many times over. Tying the bits to the bytes read keeps time and memory linear.
const FREE_BITS = 1 << 20;
const BITS_PER_BYTE = 4;
const NAME_BYTES_PER_BIT = 64;
const MAX_NETS = 8e6;

export interface Range {
  left: number;
  right: number;
}

/** A scalar, or a bus whose bits are consecutive nets from its left index on. */
export interface Signal {
  firstNet: number;
  range: Range | undefined;
  line: number;
}

export const widthOf = (range: Range | undefined): number => (range ? Math.abs(range.left - range.right) + 1 : 1);

const describe = (range: Range | undefined) => (range ? `[${range.left}:${range.right}]` : 'a single bit');

/** Counts the bits that the buses and constants of one file expand to. */
export class BitBudget {
  private readonly lexer: VerilogLexer;
  private spent = 0;
  private allowed = FREE_BITS;

  constructor(lexer: VerilogLexer) {
    this.lexer = lexer;
  }

  checkWidth(bits: number): void {
    if (bits > MAX_WIDTH) this.refuse('a bus or expression is wider than 65,536 bits');
  }

  spend(bits: number, costOfEach = 1): void {
    this.checkWidth(bits);
    this.spent += bits * costOfEach;
    if (this.spent <= this.allowed) return;
    this.allowed = FREE_BITS + BITS_PER_BYTE * this.lexer.freshBytes;
    if (this.spent > this.allowed) this.refuse('the buses expand to far more bits than a file of this size can use');
  }

  private refuse(message: string): never {
    return this.lexer.fail(VerilogCode.tooLarge, message, 'Check the ranges and repeat counts on this line.');
  }
}

/** The signals of one module, and which of their bits are joined into one net. */
export class NetTable extends JoinedNets {
  private readonly assigned = new Set<number>();
  /** For each net, its signal's name and the line that declares it: a million objects would be slow to collect. */
  private readonly signalNames = ['', ''];
  private readonly lines = [0, 0];
  private readonly firstNets = new NameTable(this.signalNames);
  /** By a bus's first net. */
  private readonly ranges = new Map<number, Range>();
  private readonly lexer: VerilogLexer;
  private readonly budget: BitBudget;

  constructor(lexer: VerilogLexer, budget: BitBudget) {
    super();
    this.lexer = lexer;
    this.budget = budget;
  }

  /** A name may be declared again with the same range, as a port and then as a wire. */
  define(name: string, range: Range | undefined, line: number): Signal {
    const firstNet = this.findOrAdd(name, range, line);
    const known = { firstNet, range: this.ranges.get(firstNet), line: this.lines[firstNet] };
    if (known.range?.left === range?.left && known.range?.right === range?.right) return known;
    const message = `${name} is ${describe(range)} here but ${describe(known.range)} on line ${known.line}`;
    return this.lexer.fail(VerilogCode.redeclared, message, 'Declare it with one range, before it is used.', line);
  }

  /** Appends the nets of `name`, or of a part of it, left to right. An undeclared name is an implicit scalar. */
  select(name: string, part: Range | undefined, line: number, bits: number[]): void {
    const first = this.firstOf(name, part, line);
    const width = this.widthAt(first, part);
    for (let bit = 0; bit < width; bit++) bits.push(first + bit);
  }

  /** The leftmost of those nets. */
  firstOf(name: string, part: Range | undefined, line: number): number {
    const first = part ? this.firstOfPart(name, part, line) : this.findOrAdd(name, undefined, line);
    this.budget.spend(this.widthAt(first, part));
    return first;
  }

  widthAt(first: number, part: Range | undefined): number {
    return widthOf(part ?? this.ranges.get(first));
  }

  private findOrAdd(name: string, range: Range | undefined, line: number): number {
    const known = this.firstNets.find(name);
    return known === ABSENT ? this.addSignal(name, range, line) : known;
  }

  private addSignal(written: string, range: Range | undefined, line: number): number {
    const name = detached(written);
    const firstNet = this.names.length;
    const width = widthOf(range);
    this.budget.spend(width, Math.ceil(name.length / NAME_BYTES_PER_BIT));
    if (firstNet + width > MAX_NETS) {
      this.lexer.fail(VerilogCode.tooLarge, 'the module has more than 8 million nets', 'Check one block at a time.');
    }
    for (let bit = 0; bit < width; bit++) {
      this.add(range ? `${name}[${range.left + (range.left > range.right ? -bit : bit)}]` : name);
      this.signalNames.push(name);
      this.lines.push(line);
    }
    this.firstNets.enter(name, firstNet);
    if (range) this.ranges.set(firstNet, range);
    return firstNet;
  }

  /** Makes `target` one net with `value`. An x or z value leaves it undriven. */
  assign(target: number, value: number, line: number): void {
    const refuse = (message: string) =>
      this.lexer.fail(VerilogCode.badAssign, message, 'Give each net one driver.', line);
    if (target <= ONE_NET) refuse('a constant is assigned to');
    if (this.assigned.has(target)) refuse(`${this.names[target]} is assigned more than once`);
    this.assigned.add(target);
    if (value !== UNCONNECTED && !this.join(target, value)) refuse('the constants 0 and 1 are joined');
  }

  private firstOfPart(name: string, part: Range, line: number): number {
    const refuse = (problem: string) => {
      const message = `${name}${part.left === part.right ? `[${part.left}]` : describe(part)} ${problem}`;
      return this.lexer.fail(VerilogCode.badSelect, message, 'Correct the index or the declaration.', line);
    };
    const firstNet = this.firstNets.find(name);
    const range = this.ranges.get(firstNet);
    if (!range) return refuse(`selects from ${name}, which is not declared as a bus`);
    const step = range.left > range.right ? -1 : 1;
    const [from, to] = [(part.left - range.left) * step, (part.right - range.left) * step];
    if (Math.min(from, to) < 0 || Math.max(from, to) >= widthOf(range)) refuse(`lies outside ${describe(range)}`);
    if (from > to) refuse(`runs against the declared ${describe(range)}`);
    return firstNet + from;
  }
}
