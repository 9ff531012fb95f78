import type { DesignSummary, Settings } from '../core/service/api/index.ts';

export type Tone = 'neutral' | 'safe' | 'caution' | 'risk';

export const number = (value: number, decimals = 0) =>
  value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

export const count = (value: number, noun: string) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export const percent = (part: number, whole: number) => (whole === 0 ? '–' : `${number((100 * part) / whole, 2)}%`);

export const pathLength = (length: number, { delays }: DesignSummary) =>
  delays !== 'unit' ? `${number(length)} ps` : count(length, 'cell');

export function bytes(size: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(size, 1)) / 3));
  return `${number(size / 1000 ** power, power === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export const dateTime = (iso: string) =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const baseName = (path: string) => path.split(/[/\\]/).at(-1) ?? path;

export const KIND_NAMES = { check: 'Check', signoff: 'Sign-off', generate: 'Generate' };

export const ROLE_NAMES = {
  netlist: 'Netlist',
  modules: 'Modules',
  liberty: 'Library',
  patterns: 'Patterns',
  sdf: 'Delays',
  def: 'Placement',
  sdc: 'Constraints',
  lef: 'Cell sizes',
  codec: 'Compression',
  include: 'Included patterns',
  protocol: 'Protocol',
  output: 'Output',
};

export const longText = ({ long, longTime, longSlack }: Settings) =>
  longSlack !== undefined
    ? `slack ${number(longSlack)} ps`
    : longTime !== undefined
      ? `${number(longTime)} ps`
      : String(long);
