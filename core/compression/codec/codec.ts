// A codec description: what one shift does in a decompressor, the chains and a compactor. See docs/reference/compression.md.
import type { Sink } from '../../platform/files.ts';

export const CODEC_FILE = 'codec.txt';

interface Statement {
  line?: number;
}

/** The XOR of some ports and flip-flops, by name. */
export interface Sum {
  names: string[];
  inverted: boolean;
}

/** A flip-flop, and whether the step to or from it inverts. */
export interface Stage extends Statement {
  name: string;
  inverted: boolean;
}

export interface Codec {
  file?: string;
  shifts: (Statement & { count: number })[];
  channels: (Statement & { scanIn: string; scanOut: string })[];
  chains: (Statement & { name: string; from: Sum; cells: Stage[] })[];
  resets: (Statement & { cell: string; value: number })[];
  masks: (Statement & { name: string; copies: Stage })[];
  /** A port shows the XOR of its entries. */
  outputs: (Statement & { port: string; from: Sum; unless?: { mask: string; value: number } })[];
}

const CELLS_PER_LINE = 8;

const spell = (name: string) => (/^(?:[#\\]|(?:0|1|not|unless)$)/i.test(name) ? `\\${name}` : name);
export const spellStage = ({ name, inverted }: Stage) => `${inverted ? 'not ' : ''}${spell(name)}`;
export const spellSum = ({ names, inverted }: Sum) => [...names.map(spell), ...(inverted ? [1] : [])].join(' ') || '0';

export function writeCodec({ shifts, channels, chains, resets, masks, outputs }: Codec, write: Sink): void {
  const line = (...words: (string | number)[]) => write(`${words.join(' ')}\n`);
  line('# Traced from the netlist by Launchsafe.\ncodec 1');
  for (const { count } of shifts) line('shifts', count);
  for (const { scanIn, scanOut } of channels) line('channel', spell(scanIn), spell(scanOut));
  for (const { name, from, cells } of chains) {
    line('chain', spell(name), 'from', spellSum(from));
    for (let at = 0; at < cells.length; at += CELLS_PER_LINE)
      line('  cells', ...cells.slice(at, at + CELLS_PER_LINE).map(spellStage));
  }
  for (const { cell, value } of resets) line('reset', value, spell(cell));
  for (const { name, copies } of masks) line('mask', spell(name), 'copies', spellStage(copies));
  for (const { port, from, unless } of outputs)
    line(
      'output',
      spell(port),
      'from',
      spellSum(from),
      ...(unless ? ['unless', spell(unless.mask), unless.value] : []),
    );
}
