import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { loadInputs, SILENT } from '../../../core/flow/load.ts';
import { DEFAULT_SETTINGS } from '../../../core/flow/settings.ts';
import { type Sink, writeWhole } from '../../../core/platform/files.ts';
import type { Context } from '../benchmark.ts';
import { referenceFiles } from '../reference.ts';
import { readBlock } from './block.ts';
import { planChip, writeDelays, writeNetlist, writePlacement } from './chip.ts';
import { drawPattern, simulatedPatterns, writePatterns } from './patterns.ts';

/** Builds a chip of `pairs` copies of b14 and b15 in a folder, keeping the files that are already there. */
export function buildChip(data: string, folder: string, pairs: number, patternCount: number) {
  const chip = planChip([readBlock(data, 'b14'), readBlock(data, 'b15')], pairs);
  const made = (name: string, produce: (write: Sink) => void) => {
    const file = path.join(folder, name);
    if (!existsSync(file)) writeWhole(file, produce);
    return file;
  };
  mkdirSync(folder, { recursive: true });
  const { liberty } = referenceFiles(data, 'b14');
  const netlist = made('design.v', (write) => writeNetlist(chip, write));
  const def = made('design.def', (write) => writePlacement(chip, write));
  const sdf = made('design.sdf', (write) => writeDelays(chip, write));
  const patterns = made(`patterns-${patternCount}.stil`, (write) => {
    const blank = made('blank.stil', (writeBlank) => writePatterns(chip, [drawPattern(chip, 0)], writeBlank));
    const loaded = loadInputs({ netlist, liberty, def, patterns: blank }, DEFAULT_SETTINGS, SILENT);
    writePatterns(chip, simulatedPatterns(chip, loaded, patternCount), write);
  });
  return { netlist, liberty, sdf, def, patterns };
}

/** Pairs of b14 and b15 in each. */
const CHIPS = { '100k': 4, '250k': 10, '1M': 40 };
export type ChipName = keyof typeof CHIPS;

/** The large designs, or those of them that were asked for. Each is built when its files are first needed. */
export function chosenChips({ data, sizes, chips, scratch }: Context) {
  const unknown = sizes?.find((name) => !Object.hasOwn(CHIPS, name));
  if (unknown !== undefined) throw new Error(`--sizes takes ${Object.keys(CHIPS).join(', ')}, not ${unknown}.`);
  return Object.entries(CHIPS)
    .filter(([name]) => sizes?.includes(name) ?? true)
    .map(([name, pairs]) => ({
      name,
      files: (patterns: number) => buildChip(data, path.join(chips ?? scratch, name), pairs, patterns),
    }));
}
