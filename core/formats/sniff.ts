import type { Source } from './text/source.ts';

export type FileKind = 'netlist' | 'liberty' | 'sdf' | 'def' | 'sdc' | 'lef' | 'codec' | 'patterns';

export const KIND_NAMES: Record<FileKind, string> = {
  netlist: 'a netlist',
  liberty: 'a Liberty library',
  sdf: 'SDF delays',
  def: 'a DEF placement',
  sdc: 'SDC constraints',
  lef: 'a LEF library',
  codec: 'a codec description',
  patterns: 'STIL or WGL patterns',
};

// Enough to see past a long licence header.
const HEAD_BYTES = 1 << 16;
const BLANK = /\s+|(?:\/\/|#)[^\r\n]*|\/\*[^]*?\*\//y;
// A LEF file opens like a DEF file, so DEF is known by the statement that follows the shared ones.
const DEF_OR_LEF_HEADER = /(?:VERSION|NAMESCASESENSITIVE|DIVIDERCHAR|BUSBITCHARS)\s[^;]*;/y;

const BENCH = /^(?:(?:IN|OUT)PUT\s*\(|[^\s=(),]+\s*=\s*(?:DFF|N?AND|X?N?OR|NOT|INV|BUFF?)\s*\()/i;

const WGL = /^(?:\{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}|\s|#.*[\r\n])*waveform\b/i;

const OPENINGS: [FileKind, RegExp][] = [
  ['netlist', /^(?:(?:(?:macro)?module|primitive)[\s\\/]|`[a-z]|\(\*)/],
  ['netlist', BENCH],
  ['liberty', /^library\s*\(/],
  ['sdf', /^\(\s*DELAYFILE\b/i],
  ['def', /^DESIGN\s+[^\s;]+\s*;/],
  [
    'lef',
    /^(?:(?:MACRO|LAYER|SITE|VIA|VIARULE|MANUFACTURINGGRID|USEMINSPACING|NOWIREEXTENSIONATPIN)\s|UNITS\s+(?!DISTANCE)[A-Z])/,
  ],
  ['sdc', /^(?:set|set_\w+|create_\w*clock|current_design)\s/],
  ['codec', /^codec\s+\d/i],
  ['patterns', /^STIL\s+\d/],
  ['patterns', WGL],
];

/** What a file is, judged by its first words and not by its name. */
export function sniffKind(source: Source): FileKind | undefined {
  const opening = readOpening(source);
  return OPENINGS.find(([, pattern]) => pattern.test(opening))?.[0];
}

/** Whether a netlist is a .bench circuit rather than Verilog. A damaged one is known by its name. */
export function isBench(source: Source): boolean {
  return BENCH.test(readOpening(source)) || (/\.bench(?:\.gz)?$/i.test(source.file) && !sniffKind(source));
}

export const isWgl = (source: Source) => WGL.test(readOpening(source));

function readOpening(source: Source): string {
  const head = readHead(source);
  let start = 0;
  for (;;) {
    BLANK.lastIndex = DEF_OR_LEF_HEADER.lastIndex = start;
    const skipped = BLANK.exec(head) ?? DEF_OR_LEF_HEADER.exec(head);
    if (!skipped) break;
    start += skipped[0].length;
  }
  return head.slice(start);
}

function readHead(source: Source): string {
  let head = '';
  for (const chunk of source.chunks()) {
    head += Buffer.from(chunk.subarray(0, HEAD_BYTES - head.length)).toString('latin1');
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}
