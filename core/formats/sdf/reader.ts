import { type Notify, warning } from '../../diagnostics/diagnostic.ts';
import { CLOSE, excerpt, OPEN, QUOTE, SLASH } from '../text/design-scanner.ts';
import { byteClass } from '../text/scanner.ts';
import type { Source } from '../text/source.ts';
import { SdfCode } from './codes.ts';
import type { Interconnect, IoPath, SdfPin, SdfSink, SetupCheck } from './delays.ts';
import { DOT, joinPath, SdfLexer } from './lexer.ts';
import { UsualEntries } from './usual-entries.ts';
import { ValueReader } from './values.ts';

const IGNORED_HEADERS = new Set('SDFVERSION DESIGN DATE VENDOR PROGRAM VERSION VOLTAGE PROCESS TEMPERATURE'.split(' '));
const IGNORED_IN_CELL = new Set(['TIMINGCHECK', 'TIMINGENV', 'CORRELATION']);
const IGNORED_IN_DELAY = new Set(['PATHPULSE', 'PATHPULSEPERCENT', 'GLOBALPATHPULSE']);
const REFUSED = new Set(['INCREMENT', 'DEVICE', 'NETDELAY', 'LABEL', 'INCLUDE']);
const EDGES = new Map<string, IoPath['fromEdge']>([
  ['POSEDGE', 'rise'],
  ['01', 'rise'],
  ['NEGEDGE', 'fall'],
  ['10', 'fall'],
]);
const TRI_STATE_EDGE = /^(?:[01]Z|Z[01])$/;
const IN_TIMESCALE = byteClass(/[\w.]/);
const TIMESCALE = /^1(0{0,2})(?:\.0*)?([munpf]?s)$/;
const UNIT_POWERS: Record<string, number> = { s: 12, ms: 9, us: 6, ns: 3, ps: 0, fs: -3 };

/** Passes the delays of an SDF file to `sink` as they are read. */
export function readSdf(source: Source, sink: SdfSink, notify: Notify): void {
  using lexer = new SdfLexer(source);
  new SdfReader(lexer, sink).read(notify);
}

class SdfReader {
  private readonly lexer: SdfLexer;
  private readonly values: ValueReader;
  private readonly sink: SdfSink;
  private readonly usual: UsualEntries;
  private instance = '';

  constructor(lexer: SdfLexer, sink: SdfSink) {
    this.lexer = lexer;
    this.values = new ValueReader(lexer);
    this.sink = sink;
    this.usual = new UsualEntries(lexer, this.values, sink);
  }

  read(notify: Notify): void {
    const { lexer } = this;
    lexer.expectEntry('DELAYFILE');
    const { file, line } = lexer;
    const headers = new Set<string>();
    let keyword = lexer.entry();
    for (; keyword !== undefined && keyword !== 'CELL'; keyword = lexer.entry()) {
      if (IGNORED_HEADERS.has(keyword)) lexer.skipEntry();
      else if (headers.has(keyword)) lexer.refuse(SdfCode.badHeader, `${keyword} is given twice`, 'Remove one.');
      else if (keyword === 'TIMESCALE') this.timescale();
      else if (keyword === 'DIVIDER') this.divider();
      else this.reject(keyword, 'a header entry or CELL');
      headers.add(keyword);
    }
    if (lexer.divider === SLASH) this.usual.divideBySlashes();
    for (; keyword !== undefined; keyword = lexer.entry()) {
      if (keyword !== 'CELL') this.reject(keyword, 'CELL');
      this.cells();
    }
    lexer.expectEnd();
    if (!headers.has('TIMESCALE')) {
      const message = 'there is no TIMESCALE, so delays are in nanoseconds, as the standard says';
      notify(warning(SdfCode.noTimescale, message, 'Add a TIMESCALE if they are not.', { file, line }));
    }
  }

  private timescale(): void {
    const { lexer } = this;
    let text = '';
    while (!lexer.acceptByte(CLOSE)) text += lexer.takeWord(IN_TIMESCALE) || lexer.unexpected('a time unit');
    const [, zeros, unit] =
      TIMESCALE.exec(text.toLowerCase()) ??
      lexer.fail(SdfCode.badHeader, `${excerpt(text)} is not a TIMESCALE`, 'Use 1, 10 or 100 and a unit, like 1ns.');
    this.values.unitPower = zeros.length + UNIT_POWERS[unit];
  }

  private divider(): void {
    const { lexer } = this;
    if (lexer.acceptByte(SLASH)) lexer.divider = SLASH;
    else if (!lexer.acceptByte(DOT)) lexer.unexpected('"/" or "."');
    lexer.expectByte(CLOSE);
  }

  /** Reads a cell, and any that follow it as usual. */
  private cells(): void {
    const { lexer, usual } = this;
    for (let instance; (instance = usual.cellHead()) !== undefined;) {
      this.instance = instance;
      usual.delays(instance);
      if (usual.nextCell()) continue;
      this.absolute();
      this.delay();
      return this.cellBody(lexer.entry());
    }
    this.cellBody(this.cellHead());
  }

  private cellBody(first: string | undefined): void {
    const { lexer } = this;
    for (let keyword = first; keyword !== undefined; keyword = lexer.entry()) {
      if (keyword === 'DELAY') this.delay();
      else if (keyword === 'TIMINGCHECK' && this.sink.setup) this.timingChecks();
      else if (IGNORED_IN_CELL.has(keyword)) lexer.skipEntry();
      else this.reject(keyword, 'DELAY or TIMINGCHECK');
    }
  }

  /** Reads a cell's type and instance, and opens the entry after them. */
  private cellHead(): string | undefined {
    const { lexer } = this;
    const { line } = lexer;
    lexer.expectEntry('CELLTYPE');
    if (lexer.skipBlank() !== QUOTE) lexer.unexpected('a cell type in quotes');
    const cellType = lexer.takeString().replace(/\\(.)/g, '$1').trim();
    lexer.expectByte(CLOSE);
    lexer.expectEntry('INSTANCE');
    this.instance = '';
    let keyword: string | undefined = 'INSTANCE';
    // SDF 2 may give a path as one INSTANCE entry for each level.
    for (; keyword === 'INSTANCE'; keyword = lexer.entry()) {
      if (lexer.acceptByte(CLOSE)) continue;
      const { instance, pin } = lexer.path(this.instance);
      this.instance = joinPath(instance, pin);
      lexer.expectByte(CLOSE);
    }
    this.sink.cell(this.instance, cellType, line);
    return keyword;
  }

  private timingChecks(): void {
    const { lexer } = this;
    for (;;) {
      this.usual.timingChecks(this.instance);
      const keyword = lexer.entry();
      if (keyword === undefined) return;
      if (keyword === 'SETUP' || keyword === 'SETUPHOLD') {
        const data = this.checkedPin();
        this.checkedPin();
        const time = this.values.readOne();
        if (time !== undefined) this.sink.setup?.({ ...data, time });
      }
      lexer.skipEntry();
    }
  }

  private checkedPin(): Omit<SetupCheck, 'time'> {
    const { lexer } = this;
    if (!lexer.acceptByte(OPEN)) return this.pin();
    const edge = EDGES.get(lexer.keyword());
    const checked = edge ? { ...this.pin(), edge } : { instance: this.instance };
    lexer.skipEntry();
    return checked;
  }

  private delay(): void {
    const { lexer } = this;
    for (let keyword = lexer.entry(); keyword !== undefined; keyword = lexer.entry()) {
      if (keyword === 'ABSOLUTE') this.absolute();
      else if (IGNORED_IN_DELAY.has(keyword)) lexer.skipEntry();
      else this.reject(keyword, 'ABSOLUTE');
    }
  }

  private absolute(): void {
    const { lexer } = this;
    for (;;) {
      this.usual.delays(this.instance);
      const keyword = lexer.entry();
      if (keyword === undefined) return;
      if (keyword === 'IOPATH') this.ioPath();
      else if (keyword === 'INTERCONNECT' || keyword === 'PORT') this.interconnect(keyword === 'INTERCONNECT');
      else if (keyword === 'COND' || keyword === 'CONDELSE') {
        lexer.skipCondition();
        this.ioPath();
        lexer.expectByte(CLOSE);
      } else this.reject(keyword, 'IOPATH, COND, INTERCONNECT or PORT');
    }
  }

  private ioPath(): void {
    const { lexer } = this;
    const { line } = lexer;
    const fromEdge = lexer.acceptByte(OPEN) ? this.edge() : undefined;
    const { instance, pin: from } = this.pin();
    if (fromEdge) lexer.expectByte(CLOSE);
    const to = this.pin();
    const entry: IoPath = { instance, from, fromEdge, to: to.pin, rise: undefined, fall: undefined, line };
    this.values.readInto(entry);
    if (to.instance !== instance) lexer.unsupported('an IOPATH between two instances is', 'for the flat netlist');
    this.sink.ioPath(entry);
  }

  private edge(): IoPath['fromEdge'] {
    const { lexer } = this;
    const keyword = lexer.keyword();
    if (TRI_STATE_EDGE.test(keyword)) lexer.unsupported(`the tri-state edge ${keyword} is`, 'with posedge and negedge');
    return EDGES.get(keyword) ?? lexer.unexpected('posedge or negedge', keyword);
  }

  private interconnect(hasDriver: boolean): void {
    const { line } = this.lexer;
    const from = hasDriver ? this.pin() : undefined;
    const entry: Interconnect = { from, to: this.pin(), rise: undefined, fall: undefined, line };
    this.values.readInto(entry);
    this.sink.interconnect(entry);
  }

  private pin(): SdfPin {
    return this.lexer.path(this.instance);
  }

  private reject(keyword: string, expected: string): never {
    if (REFUSED.has(keyword)) {
      this.lexer.unsupported(`${keyword} entries are`, 'with ABSOLUTE IOPATH and INTERCONNECT delays only');
    }
    return this.lexer.unexpected(expected, keyword);
  }
}
