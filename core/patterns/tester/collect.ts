import { createHash } from 'node:crypto';
import { type Location, type Notify, warning } from '../../diagnostics/diagnostic.ts';
import { StilCode } from '../../formats/stil/codes.ts';
import { Tape } from '../../formats/stil/tape.ts';
import type { Source } from '../../formats/text/source.ts';
import { PatternSet, type ScanTest } from '../pattern-set.ts';
import type { Interpreter } from './cutter.ts';
import { Outliner } from './outline.ts';

/** Reads a whole file into a pattern set. */
export function collectPatterns(interpret: Interpreter, source: Source, notify: Notify): ScanTest {
  const tape = new Tape(source);
  const hash = createHash('sha256');
  const digest = (bytes: Uint8Array) => hash.update(bytes);
  const patterns = new PatternSet();
  const outliner = new Outliner();
  let last: Location | undefined;
  const { pins, shiftInputs, framing, capturePeriod, floating } = interpret(tape.source, {
    span(span) {
      if (!last) tape.play(span.start, digest);
      tape.play(span.end);
      last = span;
    },
    scanData({ start, end }) {
      if (!last) tape.play(start, digest);
      tape.play(end);
    },
    pattern(pattern) {
      patterns.add(pattern);
      outliner.add(pattern);
    },
  });
  tape.play(Infinity, digest);
  const outline = outliner.finish();
  for (const { shape } of outline.templates) shape.appendable = true;
  if (!outliner.last?.parts.unload.given.includes(1)) {
    const message = 'the last pattern is never unloaded, so its scan cells are not compared';
    notify(warning(StilCode.noFinalUnload, message, 'Check that the export is complete.', last));
  }
  if (floating) {
    const message = 'compares for high impedance are kept as they are, and are neither simulated nor judged';
    notify(warning(StilCode.floatingCompare, message, 'Mask them in the ATPG: signoff refuses them.', floating));
  }
  const { inputs, outputs, chains, idle } = pins;
  const timing = capturePeriod === undefined ? {} : { capturePeriod: Math.round(capturePeriod / 1000) };
  const protocol = {
    file: source.file,
    inputs,
    outputs,
    chains,
    shiftInputs,
    framing,
    idle,
    ...timing,
    ...(floating && { floating }),
  };
  return { protocol: { ...protocol, digest: hash.digest('hex') }, patterns, outline };
}
