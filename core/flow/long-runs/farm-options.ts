import path from 'node:path';
import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { FarmOptions } from './types.ts';

export const DEFAULT_FARM: FarmOptions = { folder: '', shards: 16, cpus: 1, retries: 3, above: 120 };

/** Slurm's default MaxArraySize allows no more shards. */
const RANGES = { shards: [1, 1000], cpus: [1, 256], retries: [0, 100] } as const;

/** With any of these, the shards could not be found, followed or cancelled. */
const RESERVED = 'array chdir clusters error job-name open-mode output quiet test-only wait wrap'.split(' ');

/** Only what Slurm cannot judge itself. */
export function validateFarm(farm: FarmOptions): void {
  const refuse = (message: string, remedy: string) => fail(FileCode.usage, message, remedy);
  if (!farm.folder) refuse('the farm has no shared folder', 'Name a folder that every node sees under the same path.');
  if (path.resolve(farm.folder).includes('\\')) {
    refuse('Slurm cannot write its logs under a path with a backslash', 'Name another shared folder.');
  }
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = farm[name as keyof typeof RANGES];
    if (!Number.isInteger(value) || value < least || value > most) {
      refuse(`the farm's ${name} cannot be ${value}`, `Give a whole number from ${least} to ${most}.`);
    }
  }
  if (!(farm.above >= 0)) refuse(`a stage cannot take ${farm.above} seconds`, 'Give 0 or more.');
  for (const argument of farm.sbatch ?? []) {
    const [, name] = /^--([a-z][a-z-]*)(=[^\0]*)?$/.exec(argument) ?? [];
    if (!name) refuse(`"${argument}" is not one long option of sbatch`, 'Write each as --name or --name=value.');
    if (RESERVED.includes(name))
      refuse(`sbatch's --${name} cannot be given`, 'Launchsafe needs it to follow its shards.');
  }
}
