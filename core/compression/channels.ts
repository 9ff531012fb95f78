// Between the tester's channel data and the plain scan patterns that the engine works on.
import { type Circuit, NONE } from '../design/circuit.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { Binding, Compression } from '../patterns/binding.ts';
import { PatternCode } from '../patterns/codes.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import { ONE, type Pattern, type Shape, UNKNOWN, WRITABLE, ZERO } from '../patterns/pattern.ts';
import { countDifferences } from '../patterns/stimuli.ts';
import { cellsBehind, isBlocked, MaskStates } from './chain-masks.ts';
import { refuseCompressed } from './codes.ts';
import { nearestEncodable, termsOf } from './encoder.ts';

/** The cells whose XOR a bit of the unload is. */
export const cellsOf = ({ firstCell, cells }: Compression, output: number) =>
  cells.subarray(firstCell[output], firstCell[output + 1]);

/** UNKNOWN if any of the bits is. */
function xorOf(bits: Int32Array, values: Uint8Array): number {
  let sum = 0;
  for (const bit of bits) {
    if (values[bit] === UNKNOWN) return UNKNOWN;
    sum ^= values[bit];
  }
  return sum;
}

function joined(head: Uint8Array, tail: Uint8Array): Uint8Array {
  const whole = new Uint8Array(head.length + tail.length);
  whole.set(head);
  whole.set(tail, head.length);
  return whole;
}

/**
 * The channel and the shift, counted from 0, in which the tester sees a cell under a stimulus. `others` are the cells
 * that are hidden with it: the rest of its bit, or, if its `chainMask` is on, all else behind that.
 */
export function traceCell(compression: Compression, cell: number, stimulus?: Uint8Array) {
  const { outputOf, shifts, masks, maskOf } = compression;
  const output = outputOf[cell];
  if (output === NONE) return undefined;
  const blocked = (each: number) => stimulus !== undefined && isBlocked(compression, stimulus, each);
  const chainMask = blocked(cell) ? masks[maskOf[cell]] : undefined;
  const hidden = chainMask
    ? cellsBehind(compression, chainMask.cell)
    : [...cellsOf(compression, output)].filter((each) => !blocked(each));
  const others = hidden.filter((other) => other !== cell);
  return { channel: Math.floor(output / shifts), shift: shifts - 1 - (output % shifts), others, chainMask };
}

/**
 * A file says only what the XOR of some cells is expected to be. This gives each of them a value that can be held
 * against the simulated one: all but the first take theirs from simulation. `expected` is as `apply` makes it.
 */
export function expectedCells(compression: Compression, expected: Uint8Array, simulated: Uint8Array): Uint8Array {
  const response = expected.slice();
  for (let output = 0; output < compression.outputInverted.length; output++) {
    const cells = cellsOf(compression, output).filter((cell) => expected[cell] !== UNKNOWN);
    const [wanted, given] = [xorOf(cells, expected), xorOf(cells, simulated)];
    for (const cell of cells) response[cell] = simulated[cell] === UNKNOWN ? ZERO : simulated[cell];
    if (cells.length > 0 && wanted + given === 1) response[cells[0]] ^= 1;
  }
  return response;
}

/**
 * In an expanded response, a bit of the unload is compared only if none of its cells is UNKNOWN, and is expected to be
 * their XOR. So masking a cell masks its whole bit. A cell behind a chain mask is in no bit, whatever its response.
 */
export class Channels {
  private readonly compression: Compression;
  private readonly written: PatternSet;
  private readonly file: string;
  private readonly maskStates: MaskStates;
  private readonly shapes = new Map<string, { written: Shape; expanded: Shape }>();

  /** `written` is the input, whose channel bits stay wherever its loads do. */
  constructor(circuit: Circuit, binding: Binding, compression: Compression, written: PatternSet, file: string) {
    this.maskStates = new MaskStates(circuit, binding);
    this.compression = compression;
    this.written = written;
    this.file = file;
  }

  private get channelBits(): number {
    return this.compression.channels * this.compression.shifts;
  }

  private loadOf(stimulus: Uint8Array): Uint8Array {
    return Uint8Array.from(this.compression.outputOf, (_, cell) => xorOf(termsOf(this.compression, cell), stimulus));
  }

  private shapeOf(written: Shape): Shape {
    const known = this.shapes.get(written.signature);
    if (known) return known.expanded;
    const { channelBits } = this;
    const { outputOf } = this.compression;
    if (written.access.subarray(0, channelBits).some((access) => access !== WRITABLE))
      refuseCompressed('channel bits that the protocol gives instead of the patterns', this.file);
    const strobed = Uint8Array.from(outputOf, (output) => (output === NONE ? 0 : written.strobed[output]));
    const expanded = {
      ...written,
      access: joined(new Uint8Array(outputOf.length).fill(WRITABLE), written.access.subarray(channelBits)),
      strobed: joined(strobed, written.strobed.subarray(channelBits)),
    };
    this.shapes.set(written.signature, { written, expanded });
    return expanded;
  }

  /** The compactor under an expanded pattern's masks. A bit's inversion is UNKNOWN where one of its masks is. */
  private compactorOf(pattern: Pattern) {
    const { compression } = this;
    const { masks, maskOf, outputOf } = compression;
    const states = this.maskStates.of(pattern);
    const inverted = compression.outputInverted.slice();
    masks.forEach(({ inverts }, mask) => {
      for (const output of inverts)
        inverted[output] =
          Math.max(inverted[output], states[mask]) === UNKNOWN ? UNKNOWN : inverted[output] ^ states[mask];
    });
    if (states.includes(UNKNOWN))
      maskOf.forEach((mask, cell) => states[mask] === UNKNOWN && (inverted[outputOf[cell]] = UNKNOWN));
    const shownIn = (output: number) => {
      const cells = cellsOf(compression, output);
      return masks.length === 0 ? cells : cells.filter((cell) => states[maskOf[cell]] !== ONE);
    };
    return { inverted, shownIn };
  }

  private expand({ shape, stimulus, response }: Pattern, index: number): Pattern {
    const { compression, channelBits, file } = this;
    const pattern = {
      shape: this.shapeOf(shape),
      stimulus: joined(this.loadOf(stimulus), stimulus.subarray(channelBits)),
      response: joined(new Uint8Array(compression.outputOf.length).fill(UNKNOWN), response.subarray(channelBits)),
    };
    const { inverted, shownIn } = this.compactorOf(pattern);
    for (let output = 0; output < channelBits; output++) {
      if (response[output] === UNKNOWN) continue;
      if (cellsOf(compression, output).length === 0) {
        const what = `a compare of a channel bit that shows the next load or no cell, as in pattern ${index}`;
        refuseCompressed(what, file, 'Mask the shifts after the shortest chain has run out.');
      }
      if (inverted[output] === UNKNOWN) {
        const what = `a compare behind a chain mask that its own pattern does not set, as in pattern ${index}`;
        refuseCompressed(
          what,
          file,
          'Give every mask bit, and clock the masks in capture with scan enable off throughout.',
        );
      }
      const cells = shownIn(output);
      const sum = response[output] ^ inverted[output];
      if (cells.length === 0 && sum !== ZERO) {
        const { shifts } = compression;
        const message = `pattern ${index} masks every chain of channel ${Math.floor(output / shifts)}, and the netlist does not give what it expects in shift ${shifts - 1 - (output % shifts)}`;
        fail(PatternCode.mismatch, message, 'Check that the patterns were made for this netlist.', { file });
      }
      cells.forEach((cell, at) => (pattern.response[cell] = at === 0 ? sum : ZERO));
    }
    return pattern;
  }

  /** Channel bits for a load, found as a change to those of the input's pattern. */
  private encode(load: Uint8Array, index: number): Uint8Array {
    const bits = new Uint8Array(this.channelBits);
    if (index < this.written.count) bits.set(this.written.get(index).stimulus.subarray(0, bits.length));
    const start = bits.map((value) => value & 1);
    const change = this.loadOf(start).map((value, cell) => value ^ load[cell]);
    const flips = nearestEncodable(this.compression, change).encoder.channelBits();
    const encoded = start.map((value, bit) => value ^ flips[bit]);
    if (countDifferences(this.loadOf(encoded), load) === 0) return encoded;
    const message = `the export was not delivered: the decompressor cannot give the load of pattern ${index}`;
    const remedy = 'This is a fault in Launchsafe. Please report it, with the settings that you used.';
    return fail(PatternCode.exportFailed, message, remedy, { file: this.file });
  }

  private compress({ shape, stimulus, response }: Pattern, index: number): Pattern {
    const { compression } = this;
    const cellCount = compression.outputOf.length;
    const compactor = this.compactorOf({ shape, stimulus, response });
    const unload = compactor.inverted.map((inverted, output) => {
      const cells = compactor.shownIn(output);
      const sum = cells.length === 0 || inverted === UNKNOWN ? UNKNOWN : xorOf(cells, response);
      return sum === UNKNOWN ? UNKNOWN : sum ^ inverted;
    });
    const written = this.shapes.get(shape.signature)?.written;
    if (!written) throw new Error(`pattern ${index} is of no kind that the input has`);
    return {
      shape: written,
      stimulus: joined(this.encode(stimulus.subarray(0, cellCount), index), stimulus.subarray(cellCount)),
      response: joined(unload, response.subarray(cellCount)),
    };
  }

  apply(written: PatternSet): { patterns: PatternSet; leftOut: number } {
    const expanded = written[Symbol.iterator]().map((pattern, index) => this.expand(pattern, index));
    return { patterns: PatternSet.of(expanded), leftOut: 0 };
  }

  /** Takes patterns without N bits, of the kinds that `apply` has made. */
  undo(expanded: PatternSet): PatternSet {
    return PatternSet.of(expanded[Symbol.iterator]().map((pattern, index) => this.compress(pattern, index)));
  }
}
