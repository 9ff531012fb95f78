import type { Shape } from '../pattern.ts';
import { hasGap } from './bits.ts';
import type { FoundPattern, Passage } from './cutter.ts';

export interface Template {
  shape: Shape;
  /** The number of the pattern whose text this is. */
  index: number;
  passage: Passage;
}

const unloadsFully = ({ parts }: FoundPattern) => !hasGap(parts.unload.given);

/**
 * Finds, for each shape, a pattern whose text can be repeated after the last pattern: it must unload its
 * predecessor in full, be unloaded in full, and start from and leave the context in which the last pattern ends.
 */
export class Templates {
  count = 0;
  last: FoundPattern | undefined;
  private readonly candidates = new Map<Shape, Template>();

  add(pattern: FoundPattern): void {
    const { last, candidates } = this;
    const { shape, passage } = pattern;
    const isWanted =
      candidates.get(shape)?.passage.context !== passage.context &&
      pattern.parts.cycles.every(({ pinned }) => pinned.length === 0);
    if (isWanted && last?.passage.context === passage.context && unloadsFully(last) && unloadsFully(pattern)) {
      candidates.set(shape, { shape, index: this.count, passage });
    }
    this.last = pattern;
    this.count++;
  }

  usable(): Template[] {
    const { last } = this;
    if (!last || !unloadsFully(last)) return [];
    return [...this.candidates.values()].filter(({ passage }) => passage.context === last.passage.context);
  }
}
