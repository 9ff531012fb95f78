// The forms in which tools write nearly all of an SDF file. Each is a part of what the reader's grammar accepts.
import { form } from '../text/scanner.ts';
import type { SdfSink } from './delays.ts';
import { DOT, type SdfLexer } from './lexer.ts';
import type { ValueReader } from './values.ts';

const NAME = String.raw`[\w$[\]]+(?:\\[\w$[\]/.][\w$[\]]*)*`;
const PIN = String.raw`[\w$[\]]+`;
const NUMBER = String.raw`-?\d{1,7}(?:\.\d{1,7})?`;
/** Captures the maximum, which is empty for `()`. */
const VALUE = String.raw`\((?:(?:${NUMBER})?:(?:${NUMBER})?:(?!\)))?(${NUMBER}|)\)`;
const VALUES = `${VALUE} (?:${VALUE} )?`;
const EDGE = '(posedge|negedge)';
const BLANK = String.raw`[\x20\t]`;

function usualForms(divider: '/' | '.') {
  const path = `${NAME}(?:[/${divider}]${NAME})*`;
  const pin = `(?:(${path})[/${divider}])?(${NAME})`;
  const head = String.raw`~\(CELLTYPE "([\w$]+)"\)~\(INSTANCE${BLANK}+(${path}) \)~\(DELAY~\(ABSOLUTE(?=[\s(])`;
  return {
    cell: form`${head}`,
    /** From a cell's last delay to the next cell's keyword. */
    nextCell: form`~\)~\)~\)~\(CELL(?=[\s(])`,
    /** From a cell's keyword on, cells with nothing but IOPATH entries, each with the next one's keyword. */
    logicCells: form`(?:${head}(?:~\(IOPATH${BLANK}(?:[\w\x20]|\([-\w\x20.:]*\))*\)){1,64}~\)~\)~\)~\(CELL(?=[\s(])){1,64}`,
    ioPath: form`~\(IOPATH${BLANK}+(?:(${PIN})${BLANK}|\(${EDGE}${BLANK}+(${PIN})\)) (${PIN}) ${VALUES}\)`,
    interconnect: form`~\(INTERCONNECT${BLANK}+${pin}${BLANK}+${pin} ${VALUES}\)`,
    /** A run of timing checks of other kinds than setup. */
    otherChecks: form`(?:~\((?:HOLD|WIDTH|RECOVERY|REMOVAL|PERIOD)${BLANK}(?:[\w\x20]|\([-\w\x20.:]*\))*\)){1,64}`,
    setup: form`~\(SETUP(?:HOLD)? \(${EDGE}${BLANK}+(${PIN})\) \(${EDGE}${BLANK}+${PIN}\) ${VALUE}(?: \([-\d.:]*\))? \)`,
  };
}

/** A captured path as the lexer gives it: without escapes, and with slashes between its levels. */
function plainPath(path: string): string {
  return !/[\\.]/.test(path) ? path : path.replace(/\\(.)|\./g, (_, escaped?: string) => escaped ?? '/');
}

type Captures = (string | undefined)[];

const edgeOf = (word?: string) => (word === undefined ? undefined : word === 'posedge' ? 'rise' : 'fall');

/** Hands the sink the entries that come next, for as long as they have a usual form. */
export class UsualEntries {
  private readonly lexer: SdfLexer;
  private readonly values: ValueReader;
  private readonly sink: SdfSink;
  private forms = usualForms('.');

  constructor(lexer: SdfLexer, values: ValueReader, sink: SdfSink) {
    this.lexer = lexer;
    this.values = values;
    this.sink = sink;
  }

  divideBySlashes(): void {
    this.forms = usualForms('/');
  }

  /** From the keyword CELL into its ABSOLUTE entry. Returns the instance. */
  cellHead(): string | undefined {
    const { lexer, forms, sink } = this;
    while (sink.ignoresCells && lexer.skip(forms.logicCells));
    const { line } = lexer;
    const found = lexer.match(forms.cell);
    if (!found) return undefined;
    const instance = this.isPlain(found[2]) ? found[2] : plainPath(found[2]);
    sink.cell(instance, found[1], line);
    return instance;
  }

  nextCell(): boolean {
    return this.lexer.skip(this.forms.nextCell);
  }

  delays(instance: string): void {
    if (instance === '') while (this.interconnect());
    else while (this.ioPath(instance));
  }

  timingChecks(instance: string): void {
    while (this.setup(instance) || this.lexer.skip(this.forms.otherChecks));
  }

  private isPlain(text: string): boolean {
    return this.lexer.divider !== DOT && !text.includes('\\');
  }

  private ioPath(instance: string): boolean {
    const { lexer, values } = this;
    const found: Captures | null = lexer.match(this.forms.ioPath);
    if (!found) return false;
    const rise = values.convert(found[5] ?? '');
    const fall = found[6] === undefined ? rise : values.convert(found[6]);
    const from = found[1] ?? found[3] ?? '';
    this.sink.ioPath({ instance, from, fromEdge: edgeOf(found[2]), to: found[4] ?? '', rise, fall, line: lexer.line });
    return true;
  }

  private interconnect(): boolean {
    const { lexer, values } = this;
    const found: Captures | null = lexer.match(this.forms.interconnect);
    if (!found) return false;
    const rise = values.convert(found[5] ?? '');
    const fall = found[6] === undefined ? rise : values.convert(found[6]);
    if (!this.isPlain(found[0] ?? '')) for (let name = 1; name <= 4; name++) found[name] = plainPath(found[name] ?? '');
    const from = { instance: found[1] ?? '', pin: found[2] ?? '' };
    const to = { instance: found[3] ?? '', pin: found[4] ?? '' };
    this.sink.interconnect({ from, to, rise, fall, line: lexer.line });
    return true;
  }

  private setup(instance: string): boolean {
    const found = this.lexer.match(this.forms.setup);
    if (!found) return false;
    const time = this.values.convert(found[4]);
    if (time !== undefined) this.sink.setup?.({ instance, pin: found[2], edge: edgeOf(found[1]), time });
    return true;
  }
}
