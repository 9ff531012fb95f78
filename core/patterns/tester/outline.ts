import type { Source } from '../../formats/text/source.ts';
import type { Shape } from '../pattern.ts';
import { hasGap } from './bits.ts';
import type { FoundPattern, Interpreter, Passage } from './cutter.ts';

export interface Template {
  shape: Shape;
  /** The number of the pattern whose text this is. */
  index: number;
  passage: Passage;
}

/** Where a file's patterns stand in its text, for cutting them out and adding others. */
export interface Outline {
  patterns: { signature: string; passage: Passage }[];
  templates: Template[];
  /** Of the last pattern. */
  closer: FoundPattern['closer'];
}

const unloadsFully = ({ parts }: FoundPattern) => !hasGap(parts.unload.given);

/**
 * Finds, for each shape, a pattern whose text can be repeated after the last pattern: it must unload its
 * predecessor in full, be unloaded in full, and start from and leave the context in which the last pattern ends.
 */
export class Outliner {
  last: FoundPattern | undefined;
  private readonly patterns: Outline['patterns'] = [];
  private readonly candidates = new Map<Shape, Template>();

  add(pattern: FoundPattern): void {
    const { last, candidates } = this;
    const { shape, passage } = pattern;
    const isWanted =
      candidates.get(shape)?.passage.context !== passage.context &&
      pattern.parts.cycles.every(({ pinned }) => pinned.length === 0);
    if (isWanted && last?.passage.context === passage.context && unloadsFully(last) && unloadsFully(pattern)) {
      candidates.set(shape, { shape, index: this.patterns.length, passage });
    }
    this.last = pattern;
    this.patterns.push({ signature: shape.signature, passage });
  }

  finish(): Outline {
    return { patterns: this.patterns, templates: this.usable(), closer: this.last?.closer };
  }

  private usable(): Template[] {
    const { last } = this;
    if (!last || !unloadsFully(last)) return [];
    return [...this.candidates.values()].filter(({ passage }) => passage.context === last.passage.context);
  }
}

export function outlineOf(interpret: Interpreter, source: Source): Outline {
  const outliner = new Outliner();
  interpret(source, { pattern: (pattern) => outliner.add(pattern) });
  return outliner.finish();
}
