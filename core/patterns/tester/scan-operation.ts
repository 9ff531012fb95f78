import type { Location } from '../../diagnostics/diagnostic.ts';
import { quote, wrongLength } from '../../formats/stil/codes.ts';
import { type Framing, PULSE, type ScanChain, scanCellCount, UNKNOWN, ZERO } from '../pattern.ts';
import { emptyScanBits, hasGap, type ScanBits } from './bits.ts';
import { readLevels } from './levels.ts';
import { smallBytes } from './slab.ts';
import {
  levelOf,
  type Pins,
  PROTOCOL,
  pulses,
  quotedSignal,
  refuseProtocol,
  scanPorts,
  type Stream,
  type Vector,
  waveformOf,
} from './vector.ts';

/** Told of each input character that means N and is no pattern bit, with the character that should replace it. */
export type OpenBitListener = (position: number, replacement: number | undefined) => void;

/** A vector with the number of shifts ahead of it. */
interface Placed {
  vector: Vector;
  depth: number;
}

interface ChainEnd {
  chain: ScanChain;
  /** The bit of the cell nearest to scan-out. */
  top: number;
}

/** The shifts that unload one pattern and load the next, with the vectors that frame them. */
export class ScanOperation {
  load: ScanBits | undefined;
  unload: ScanBits | undefined;
  /** The inputs in a shift cycle. */
  readonly inputs: Uint8Array;
  private readonly opening: Uint8Array;
  private readonly pins: Pins;
  private readonly firstPosition: number;
  private readonly onOpenBit: OpenBitListener | undefined;
  private readonly at: Location;
  private readonly shifts: Placed[] = [];
  private readonly stills: Placed[] = [];
  private total = 0;
  /** The unload bit that each single character gives; -1 for one that is in force for many shifts. */
  private readonly claims = new Map<number, number>();

  /** Data ahead of `firstPosition` belongs to earlier patterns. */
  constructor(pins: Pins, vectors: Vector[], firstPosition: number, onOpenBit?: OpenBitListener) {
    this.pins = pins;
    this.firstPosition = firstPosition;
    this.onOpenBit = onOpenBit;
    const main = vectors.find(({ streams }) => streams) ?? vectors.find(pulses) ?? vectors[0];
    this.at = main.at;
    if (!pulses(main)) refuseProtocol('a Shift block or scan row without a clock pulse', main.at);
    this.inputs = this.inputsOf(main);
    this.opening = this.inputsOf(vectors[0]);
    for (const vector of vectors) {
      (pulses(vector) ? this.shifts : this.stills).push({ vector, depth: this.total });
      if (pulses(vector)) this.total += vector.turns;
      if (vector !== main) this.checkClocks(vector, main);
    }
    for (const { scanIn } of pins.chains) this.inputs[scanIn] = UNKNOWN;
    const ends = new Map<number, ChainEnd>();
    let offset = 0;
    for (const chain of pins.chains) {
      if (!main.streams || main.streams.has(chain.scanIn)) this.readLoad(chain, offset);
      offset += chain.length;
      ends.set(pins.inputs.length + chain.scanOut, { chain, top: offset - 1 });
    }
    if (this.load && hasGap(this.load.given)) refuseProtocol('a load that leaves some scan cells out', main.at);
    // Where two vectors could show the same cell, the shift does, or else the last before it.
    for (const placed of this.shifts) this.readCompares(placed, ends);
    for (const placed of this.stills.toReversed()) this.readCompares(placed, ends);
  }

  /** Narrows what the earlier operations have in common. */
  frame(common?: Framing): Framing {
    const { total, opening, inputs } = this;
    const strays = common?.strays ?? { ahead: new Uint8Array(inputs.length), behind: new Uint8Array(inputs.length) };
    for (const { vector, depth } of this.stills) {
      const marks = depth === 0 ? strays.ahead : strays.behind;
      for (let input = 0; input < inputs.length; input++)
        if (inputs[input] < UNKNOWN && vector.values[input] === (inputs[input] ^ 1)) marks[input] = 1;
    }
    if (!common) return { shifts: total, opening: opening.slice(), strays };
    common.opening.forEach((value, input) => value !== opening[input] && (common.opening[input] = UNKNOWN));
    return { opening: common.opening, shifts: common.shifts === total ? total : 0, strays };
  }

  private inputsOf({ values, origins }: Vector): Uint8Array {
    const inputs = smallBytes(this.pins.inputs.length);
    for (let signal = 0; signal < inputs.length; signal++) {
      // An export may change a value that the last capture left behind.
      inputs[signal] = origins[signal] === PROTOCOL || origins[signal] >= this.firstPosition ? values[signal] : UNKNOWN;
    }
    return inputs;
  }

  /** A vector beside the main one either shifts scan data with the same clocks, or lets them rest. */
  private checkClocks(vector: Vector, main: Vector): void {
    const { pins, inputs } = this;
    const shifts = pulses(vector);
    if (shifts && main.streams && ![...scanPorts(pins)].some((port) => vector.origins[port] >= this.firstPosition)) {
      refuseProtocol('a pulse without scan data in a scan procedure, outside its Shift block', vector.at);
    }
    const own = this.inputsOf(vector);
    for (let input = 0; input < inputs.length; input++) {
      if (pins.clocks[input] === 0) {
        if (shifts && own[input] !== inputs[input]) inputs[input] = UNKNOWN;
        const isOpen = !vector.row && own[input] === UNKNOWN && vector.origins[input] >= this.firstPosition;
        if (isOpen) this.onOpenBit?.(vector.origins[input], vector.table.signals[input].spelling[ZERO]);
      } else if (own[input] !== (shifts ? inputs[input] : levelOf(pins, inputs, input))) {
        refuseProtocol(
          `a change of ${quotedSignal(pins, input)} in a scan procedure, outside its Shift block`,
          vector.at,
        );
      }
    }
  }

  private readLoad({ name, scanIn: signal, length }: ScanChain, offset: number): void {
    const load = (this.load ??= emptyScanBits(scanCellCount(this.pins)));
    // Only the last shifts leave their bits in the chain.
    const first = this.total - length;
    let previous = PROTOCOL;
    let filled = 0;
    for (const { vector, depth } of this.shifts) {
      const waveforms = vector.table.signals[signal];
      if (waveforms.latest >= vector.firstRise || this.pins.clocks[signal] === 1) {
        refuseProtocol('a scan-in that changes with or after the shift clock', vector.at);
      }
      const stream = vector.streams?.get(signal);
      const position = vector.origins[signal];
      if (stream) {
        const padding = Math.max(0, Math.min(stream.count, first - depth - stream.from));
        this.skip(signal, stream, vector, 0, padding);
        const bit = offset + this.total - 1 - depth - stream.from - padding;
        this.read(load, signal, stream, vector, padding, bit, stream.count - padding);
        filled = stream.count - padding;
      } else if (position >= this.firstPosition && position !== previous && vector.turns === 1) {
        const bit = offset + this.total - 1 - depth;
        if (depth >= first) setBit(load, bit, vector, signal);
        else if (vector.values[signal] === UNKNOWN) this.onOpenBit?.(position, waveforms.spelling[ZERO]);
      }
      previous = stream ? stream.position + stream.start + (stream.count - 1) * stream.stride : position;
    }
    if (filled < length && hasGap(load.given.subarray(offset, offset + length))) {
      wrongLength(`too few shifts with data of their own to fill the chain ${quote(name)}`, this.at);
    }
  }

  private readCompares(placed: Placed, ends: Map<number, ChainEnd>): void {
    const { values, origins, streams } = placed.vector;
    for (let signal = this.pins.inputs.length; signal < values.length; signal++) {
      const isSilent = values[signal] === UNKNOWN && origins[signal] === PROTOCOL && !streams?.has(signal);
      if (!isSilent) this.readCompare(placed, signal, ends.get(signal));
    }
  }

  /** A scan-out shows the cell that the shifts so far have brought to it. */
  private readCompare({ vector, depth }: Placed, signal: number, end?: ChainEnd): void {
    const value = vector.values[signal];
    const position = vector.origins[signal];
    const stream = vector.streams?.get(signal);
    const refuse = (why: string) => refuseProtocol(`a compare on ${quotedSignal(this.pins, signal)} ${why}`, vector.at);
    const { earliest, latest } = vector.table.signals[signal];
    // A strobe after the clock edge already sees the next cell.
    const late = latest >= vector.firstRise ? 1 : 0;
    if (end && late === 1 && earliest <= vector.lastRise)
      refuseProtocol('a scan-out strobe on the shift clock edge', vector.at);
    const isOwn = position >= this.firstPosition;
    if (vector.streams || vector.turns > 1) {
      const covered = stream?.count === vector.turns;
      if (!covered && (value !== UNKNOWN || (position !== PROTOCOL && !isOwn))) {
        refuse('that stays in force while the chains shift');
      }
      if (!covered && isOwn) this.claims.set(position, -1);
      if (!stream || !end) return;
      const unload = (this.unload ??= emptyScanBits(scanCellCount(this.pins)));
      const reached = depth + stream.from + late;
      const seen = Math.max(0, Math.min(stream.count, end.chain.length - reached));
      this.read(unload, signal, stream, vector, 0, end.top - reached, seen);
      return this.skip(signal, stream, vector, seen, stream.count);
    }
    if (!isOwn) return refuse('that stays in force in a scan operation');
    if (!end) return value === UNKNOWN ? undefined : refuse('during a scan operation');
    const unload = (this.unload ??= emptyScanBits(scanCellCount(this.pins)));
    const bit = end.top - depth - late;
    const claim = this.claimOn(unload, position);
    // A row has to say something for every output; its X then claims nothing.
    const unless = (why: string) => (vector.row && value === UNKNOWN ? undefined : refuse(why));
    if (claim === bit && bit >= 0) return;
    if (claim !== undefined) return (claim < 0 ? unless : refuse)('that stays in force after its shift');
    if (depth + late >= end.chain.length) return value === UNKNOWN ? undefined : refuse('past the end of its chain');
    if (unload.given[bit] === 1) return unless('that measures one scan cell twice');
    const differs = (shift: number, input: number) =>
      shift !== UNKNOWN && shift !== PULSE && shift !== vector.values[input];
    if (this.inputs.some(differs)) return unless('while the inputs are not as in a shift');
    this.claims.set(position, bit);
    setBit(unload, bit, vector, signal);
  }

  private claimOn({ sites }: ScanBits, position: number): number | undefined {
    if (this.claims.has(position)) return this.claims.get(position);
    // Scan data is read first, one site to a chain.
    for (const site of sites.slice(0, this.pins.chains.length + 2)) {
      const k = (position - site.position) / site.stride;
      if (Number.isInteger(k) && k >= 0 && k < site.count) return site.bit - k;
    }
    return undefined;
  }

  /** Takes a stream's characters from its `from`th on as `count` bits, from `bit` downwards. */
  private read(
    bits: ScanBits,
    signal: number,
    stream: Stream,
    { table }: Vector,
    from: number,
    bit: number,
    count: number,
  ) {
    const waveforms = table.signals[signal];
    const { characters, stride } = stream;
    const start = stream.start + from * stride;
    const site = { bit, count, position: stream.position + start, stride, waveforms };
    const done = readLevels(characters, start, site, bits.values);
    if (done < count) {
      const { floats } = waveformOf(this.pins, table, signal, characters.charCodeAt(start + done * stride), stream.at);
      refuseProtocol(`${floats ? 'high impedance' : 'a character that is no level'} in scan data`, stream.at);
    }
    if (count === 0) return;
    bits.given.fill(1, bit - count + 1, bit + 1);
    bits.sites.push(site);
  }

  /** Checks the characters that only pad a short chain. */
  private skip(signal: number, stream: Stream, { table }: Vector, from: number, to: number): void {
    const isInput = signal < this.pins.inputs.length;
    for (let k = from; k < to; k++) {
      const index = stream.start + k * stream.stride;
      const { value } = waveformOf(this.pins, table, signal, stream.characters.charCodeAt(index), stream.at);
      if (isInput && value === UNKNOWN) this.onOpenBit?.(stream.position + index, table.signals[signal].spelling[ZERO]);
      if (!isInput && value !== UNKNOWN) refuseProtocol('a compare past the end of a scan chain', stream.at);
    }
  }
}

function setBit(bits: ScanBits, bit: number, { values, origins, table }: Vector, signal: number): void {
  bits.values[bit] = values[signal];
  bits.given[bit] = 1;
  bits.sites.push({ bit, count: 1, position: origins[signal], stride: 1, waveforms: table.signals[signal] });
}
