import { constants, gunzipSync } from 'node:zlib';
import type { Notify } from '../diagnostics/diagnostic.ts';
import { isWgl } from '../formats/sniff.ts';
import { includedFiles, withIncludes } from '../formats/stil/includes.ts';
import { fileSource, type Source } from '../formats/text/source.ts';
import { fileChunks, type Sink } from '../platform/files.ts';
import { EXPORT_NAMES } from './export-names.ts';
import type { PatternSet, ScanTest } from './pattern-set.ts';
import { convertToStil } from './stil/convert.ts';
import { interpret as interpretStil } from './stil/interpreter.ts';
import { readStil } from './stil/read.ts';
import { rewriteStil } from './stil/rewrite.ts';
import type { Interpreter } from './tester/cutter.ts';
import type { Outline } from './tester/outline.ts';
import type { Conversion } from './tester/plates.ts';
import { interpret as interpretWgl } from './wgl/interpreter.ts';
import { readWgl } from './wgl/read.ts';
import { rewriteWgl } from './wgl/rewrite.ts';
import { writeWgl } from './wgl/write.ts';

export interface PatternFormat {
  title: string;
  /** What an export in this format is called. */
  fileName: string;
  read(source: Source, notify: Notify): ScanTest;
  /** Writes `source` again as one file, changed only where `patterns` differ from its own. */
  rewrite(source: Source, patterns: PatternSet, write: Sink, outline?: Outline): void;
  /** The other files that reading `source` opens. */
  includes(source: Source): string[];
  /** Runs a file as a tester would. */
  interpret: Interpreter;
  /** Writes another file's tester cycles in this format. */
  write(from: Conversion, write: Sink): void;
}

export const PATTERN_FORMATS: Record<keyof typeof EXPORT_NAMES, PatternFormat> = {
  stil: {
    title: 'STIL',
    fileName: EXPORT_NAMES.stil,
    read: readStil,
    rewrite: rewriteStil,
    includes: includedFiles,
    interpret: (source, listener) => withIncludes(source, (whole) => interpretStil(whole, listener)),
    write: convertToStil,
  },
  wgl: {
    title: 'WGL',
    fileName: EXPORT_NAMES.wgl,
    read: readWgl,
    rewrite: rewriteWgl,
    includes: () => [],
    interpret: interpretWgl,
    write: writeWgl,
  },
};

/** Known by the file's first words, not by its name. */
export const formatOf = (source: Source) => (isWgl(source) ? PATTERN_FORMATS.wgl : PATTERN_FORMATS.stil);

export const readPatterns = (source: Source, notify: Notify) => formatOf(source).read(source, notify);

/** A sink for UTF-8 that writes with the byte-order mark, and in the UTF-16, that `file` has. */
function encodedLike(file: string, write: Sink): Sink {
  const [raw] = fileChunks(file, 1 << 12);
  const head = raw[0] === 0x1f ? gunzipSync(raw, { finishFlush: constants.Z_SYNC_FLUSH }) : raw;
  const mark = /^(?:efbbbf|fffe|feff)/.exec(head.toString('hex', 0, 3))?.[0] ?? '';
  write(Buffer.from(mark, 'hex'));
  if (mark.length !== 4 && !head.subarray(0, 2).includes(0)) return write;
  const decoder = new TextDecoder();
  return (data) => {
    const units = Buffer.from(decoder.decode(Buffer.from(data), { stream: true }), 'utf16le');
    write(mark === 'feff' || head[0] === 0 ? units.swap16() : units);
  };
}

/** Writes a pattern file again with other data, in its own format and encoding. The `outline` from reading it saves a pass. */
export function rewritePatterns(file: string, patterns: PatternSet, write: Sink, outline?: Outline): void {
  const source = fileSource(file);
  formatOf(source).rewrite(source, patterns, encodedLike(file, write), outline);
}

/** What the export of a pattern file is called; new patterns, which have none, are STIL. */
export const exportNameOf = (file?: string) =>
  file === undefined ? EXPORT_NAMES.stil : formatOf(fileSource(file)).fileName;
