// A reviewer's waivers, where a cell cannot be compared alone.
import { NONE } from '../design/circuit.ts';
import type { Compression } from '../patterns/binding.ts';
import { type Pattern, UNKNOWN } from '../patterns/pattern.ts';
import { cellsBehind, isBlocked } from './chain-masks.ts';
import { cellsOf } from './channels.ts';

export interface Waiving {
  cells: number[];
  /** What each cell captures. */
  simulated: Uint8Array;
  /** Whether a cell must not be compared. */
  staysHidden(cell: number): boolean;
}

/**
 * Changes an expanded pattern to compare some cells, and with them the rest of their bits. A chain mask over one is
 * opened, and X takes its place wherever the chain has a cell that stays hidden. Returns a waived cell that cannot be
 * compared, with those that prevent it.
 */
export function compareWaived(compression: Compression, { stimulus, response }: Pattern, waiving: Waiving) {
  const { outputOf, masks, maskOf } = compression;
  const { simulated } = waiving;
  const isHidden = (cell: number) => simulated[cell] === UNKNOWN || waiving.staysHidden(cell);
  const shownIn = (output: number) =>
    [...cellsOf(compression, output)].filter((cell) => !isBlocked(compression, stimulus, cell));
  const show = (output: number) => {
    const hidden = shownIn(output).filter(isHidden);
    for (const cell of shownIn(output)) response[cell] = hidden.length > 0 ? UNKNOWN : simulated[cell];
    return hidden;
  };
  const cells = waiving.cells.filter((cell) => outputOf[cell] !== NONE && simulated[cell] !== UNKNOWN);
  for (const cell of cells) {
    if (!isBlocked(compression, stimulus, cell)) continue;
    const register = masks[maskOf[cell]].cell;
    const outputs = new Set(cellsBehind(compression, register).map((each) => outputOf[each]));
    const compared = [...outputs].filter((output) => shownIn(output).some((each) => response[each] !== UNKNOWN));
    stimulus[register] ^= 1;
    compared.forEach(show);
  }
  return cells.map((cell) => ({ cell, hidden: show(outputOf[cell]) })).find(({ hidden }) => hidden.length > 0);
}
