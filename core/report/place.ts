// Where an endpoint is: the columns that masks, waivers and paths share.
import type { DesignSummary } from '../flow/summary.ts';
import { type ColumnOf, ordinal } from './blocks.ts';
import { pick } from './section.ts';

/** The chain's fields and `position` are null for an output port. */
export interface Place {
  pattern: number;
  endpoint: string | null;
  chain: string | null;
  /** From 1, in the pattern file's order. It stands for the name in a redacted report. */
  chainNumber: number | null;
  position: number | null;
}

export function placeReader({ chains }: DesignSummary) {
  const numbers = new Map(chains.map(({ name }, index) => [name, index + 1]));
  return (at: { pattern: number; endpoint: string; chain?: string; position?: number }): Place => ({
    pattern: at.pattern,
    endpoint: at.endpoint,
    chain: at.chain ?? null,
    chainNumber: at.chain === undefined ? null : (numbers.get(at.chain) ?? null),
    position: at.position ?? null,
  });
}

export const redactPlace = (place: Place): Place => ({
  ...pick(place, ['pattern', 'chainNumber', 'position']),
  endpoint: null,
  chain: null,
});

export const chainLabel = ({ chain, chainNumber }: Pick<Place, 'chain' | 'chainNumber'>) =>
  chain ?? (chainNumber === null ? '(output port)' : `#${chainNumber}`);

export const PLACE_COLUMNS: ColumnOf<Place>[] = [
  ['Pattern', (place) => ordinal(place.pattern)],
  ['Chain', chainLabel, 'code'],
  ['Position', (place) => ordinal(place.position)],
  ['Endpoint', (place) => place.endpoint, 'code'],
];
