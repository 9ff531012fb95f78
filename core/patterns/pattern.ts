/** Bit values. In a stimulus UNKNOWN is an N bit; in a response it is a bit that is not compared. */
export const ZERO = 0;
export const ONE = 1;
export const UNKNOWN = 2;
/** A clock pulse: low, rising after the outputs are measured, and low again by the end of the cycle. */
export const PULSE = 3;

/** The pattern's own data gives this bit, so an export can change it. */
export const WRITABLE = 0;
/** The protocol gives this bit, or holds it (STIL's `F`), or it is a clock pulse: no export changes it. */
export const FIXED = 1;
/** An input that simply keeps its value from the previous capture cycle of the same pattern. */
export const CARRIED = 2;

/** What the protocol decides about a pattern. Patterns with equal shapes share one object. */
export interface Shape {
  /** Capture cycles, at least one. */
  cycles: number;
  /** WRITABLE, FIXED or CARRIED for each stimulus bit. */
  access: Uint8Array;
  /** 1 for each response bit that the pattern's own data gives, whether as H, L or X. */
  strobed: Uint8Array;
  /** Equal, also between two reads, for patterns with the same calls, clock sequence, access and fixed bits. */
  signature: string;
  /** Whether an export can add patterns of this shape after the input's last. */
  appendable: boolean;
  /** How many stimulus bits the load decides, if more than the scan cells: the first cycle is then its last shift. */
  loadBits?: number;
}

/**
 * One load, its capture cycles and its unload, in the tester's polarity. Scan bits run chain after chain,
 * each from the cell nearest scan-in; inputs and outputs are in the protocol's order.
 */
export interface Pattern {
  shape: Shape;
  /** The load, then every input for each capture cycle. */
  stimulus: Uint8Array;
  /** The unload, then every output for each capture cycle, as measured ahead of that cycle's pulse. */
  response: Uint8Array;
}

export interface ScanChain {
  name: string;
  /** Index into the protocol's inputs. */
  scanIn: number;
  /** Index into the protocol's outputs. */
  scanOut: number;
  length: number;
  /** The cell names as the file spells them, from scan-in on. Empty if it lists none. */
  cells: string[];
  line: number;
}

export interface Signal {
  name: string;
  line: number;
}

/** What all of a file's scan operations have in common, beyond the inputs in a shift. */
export interface Framing {
  /** How often each shifts; 0 if they differ. */
  shifts: number;
  /** Each input's value in the first vector, where a decompressor may be reset. UNKNOWN where they differ. */
  opening: Uint8Array;
  /** 1 for each input that a vector without a pulse holds against its level in a shift: ahead of the first shift, or later. */
  strays?: { ahead: Uint8Array; behind: Uint8Array };
}

export interface Protocol {
  file: string;
  inputs: Signal[];
  outputs: Signal[];
  chains: ScanChain[];
  /** Each input's value in a shift cycle; UNKNOWN for scan-ins and for any that is not the same in every shift. */
  shiftInputs: Uint8Array;
  framing?: Framing;
  /** The level at which each pulsing input rests: ONE for an active-low clock or reset. All ZERO if absent. */
  idle?: Uint8Array;
  /** The picoseconds between the last two capture pulses, where the timing gives them; the least, if patterns differ. */
  capturePeriod?: number;
  /** Where the file first expects high impedance, which is not simulated. */
  floating?: { file?: string; line?: number };
  /** A hash of the text before and after the patterns: equal for an input and its export. Signatures cover the rest. */
  digest: string;
}

export function scanCellCount({ chains }: Pick<Protocol, 'chains'>): number {
  return chains.reduce((sum, chain) => sum + chain.length, 0);
}

export function isAtSpeed(pattern: Pattern): boolean {
  return pattern.shape.cycles >= 2;
}
