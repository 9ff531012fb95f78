import { counted, grouped } from '../../diagnostics/diagnostic.ts';
import { OPEN, SEMICOLON } from '../text/design-scanner.ts';
import { ABSENT, NameTable } from '../text/name-table.ts';
import { Vocabulary } from '../text/names.ts';
import { form } from '../text/scanner.ts';
import type { Source } from '../text/source.ts';
import { DefCode } from './codes.ts';
import { readOrientation, readRow, readSpecialNets } from './floorplan.ts';
import type { DefLayout } from './layout.ts';
import { DefLexer, words } from './lexer.ts';

const IGNORED_STATEMENTS = words(
  'VERSION NAMESCASESENSITIVE TECHNOLOGY TRACKS GCELLGRID COMPONENTMASKSHIFT ARRAY FLOORPLAN SITE CANPLACE CANNOTOCCUPY',
);
const IGNORED_SECTIONS = words(
  'PROPERTYDEFINITIONS VIAS STYLES NONDEFAULTRULES REGIONS PINS PINPROPERTIES BLOCKAGES SLOTS FILLS NETS ' +
    'SCANCHAINS GROUPS IOTIMINGS CONSTRAINTS ASSERTIONS DEFAULTCAP FLOORPLANCONSTRAINTS TIMINGDISABLES PARTITIONS',
);
const PLACEMENTS = words('PLACED FIXED COVER');
const IGNORED_OPTIONS = words(
  'UNPLACED EEQMASTER GENERATE SOURCE FOREIGN MASKSHIFT HALO ROUTEHALO WEIGHT REGION PROPERTY',
);
const GAP = String.raw`[\x20\t\r\n]+`;
const NAME = String.raw`[\w$][\w$[\]/.|<>]*(?:\\[\w$[\]/.|<>]+)*`;
const PLACED = String.raw`\+~(?:PLACED|FIXED)${GAP}\(~(-?\d{1,9})${GAP}(-?\d{1,9})~\)~(F?[NSEW])`;
const USUAL_COMPONENT = form`-${GAP}(${NAME})${GAP}(${NAME})${GAP}(?:\+~SOURCE${GAP}(?:DIST|NETLIST|TIMING|USER)${GAP})?${PLACED}~;`;
const DEFAULT_UNITS_PER_MICRON = 100;
const EXPORT_AGAIN = 'Export the placed design again.';

/** Reads the die, the rows, the components and the power grid of a DEF file. */
export function readDef(source: Source): DefLayout {
  using lexer = new DefLexer(source);
  return new DefReader(lexer).read();
}

class DefReader {
  private readonly lexer: DefLexer;
  private readonly layout: Required<DefLayout> = {
    design: '',
    unitsPerMicron: DEFAULT_UNITS_PER_MICRON,
    die: { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity },
    names: [],
    cells: [],
    x: [],
    y: [],
    orientations: [],
    rows: [],
    stripes: [],
    vias: [],
    lines: [],
  };
  private readonly seen = new Set<string>();
  private readonly listed = new NameTable(this.layout.names);
  private readonly words = new Vocabulary();
  /** The file's own divider and bus brackets, where they are not `/`, `[` and `]`. */
  private readonly spellings = new Map<string, string>();

  constructor(lexer: DefLexer) {
    this.lexer = lexer;
  }

  read(): DefLayout {
    const { lexer } = this;
    for (let keyword; (keyword = lexer.keyword('END DESIGN')) !== 'END';) this.statement(keyword);
    lexer.expect('DESIGN');
    lexer.expectEnd();
    for (const needed of ['DIEAREA', 'COMPONENTS']) {
      if (!this.seen.has(needed)) lexer.fail(DefCode.missing, `the file has no ${needed}`, EXPORT_AGAIN);
    }
    return this.layout;
  }

  private statement(keyword: string): void {
    const { lexer } = this;
    if (IGNORED_STATEMENTS.has(keyword)) return lexer.skipTo(';');
    if (IGNORED_SECTIONS.has(keyword)) return this.skipSection(keyword);
    if (keyword === 'ROW') return void this.layout.rows.push(readRow(lexer));
    if (keyword === 'SPECIALNETS') return readSpecialNets(lexer, this.layout);
    if (keyword === 'HISTORY') return lexer.skipText();
    if (keyword === 'BEGINEXT') return lexer.skipTo('ENDEXT');
    if (this.seen.has(keyword)) lexer.refuse(DefCode.duplicate, `${keyword} is given twice`, 'Remove one.');
    this.seen.add(keyword);
    if (keyword === 'COMPONENTS') return this.components();
    if (keyword === 'DESIGN') this.layout.design = this.name('a design name');
    else if (keyword === 'DIVIDERCHAR') this.spelling('/');
    else if (keyword === 'BUSBITCHARS') this.spelling('[]');
    else if (keyword === 'UNITS') this.units();
    else if (keyword === 'DIEAREA') this.dieArea();
    else lexer.unexpected('a DEF statement', keyword);
    lexer.expectByte(SEMICOLON);
  }

  private skipSection(section: string): void {
    const { lexer } = this;
    const expected = `END ${section}`;
    for (let keyword; (keyword = lexer.keyword(expected)) !== 'END';) if (keyword !== ';') lexer.skipTo(';');
    lexer.expect(section);
  }

  private spelling(usual: string): void {
    const word = this.lexer.word('characters in quotes');
    const own = word.replaceAll('"', '');
    if (own.length !== usual.length) this.lexer.unexpected(`characters like "${usual}"`, word);
    for (let at = 0; at < own.length; at++) if (own[at] !== usual[at]) this.spellings.set(own[at], usual[at]);
  }

  private name(expected: string): string {
    return this.respelled(this.lexer.name(expected));
  }

  private respelled(word: string): string {
    if (this.spellings.size === 0 && !word.includes('\\')) return word;
    return word.replace(/\\(.)|\W/g, (plain, escaped?: string) => escaped ?? this.spellings.get(plain) ?? plain);
  }

  private units(): void {
    const { lexer, layout } = this;
    lexer.expect('DISTANCE');
    lexer.expect('MICRONS');
    layout.unitsPerMicron = lexer.number();
    if (layout.unitsPerMicron < 1) lexer.refuse(DefCode.badValue, 'UNITS must be at least 1', 'Correct it.');
  }

  private dieArea(): void {
    const { lexer } = this;
    const { die } = this.layout;
    do {
      const { x, y } = lexer.point();
      die.left = Math.min(die.left, x);
      die.right = Math.max(die.right, x);
      die.bottom = Math.min(die.bottom, y);
      die.top = Math.max(die.top, y);
    } while (lexer.skipBlank() === OPEN);
    if (die.right - die.left < 1 || die.top - die.bottom < 1) {
      lexer.refuse(DefCode.badValue, 'DIEAREA encloses no area', EXPORT_AGAIN);
    }
  }

  private components(): void {
    const { lexer } = this;
    const { line } = lexer;
    const announced = lexer.number();
    lexer.expectByte(SEMICOLON);
    const expected = '"-" or END COMPONENTS';
    for (;;) {
      while (this.usualComponent());
      const keyword = lexer.keyword(expected);
      if (keyword === 'END') break;
      if (keyword !== '-') lexer.unexpected(expected, keyword);
      this.component();
    }
    lexer.expect('COMPONENTS');
    const { length } = this.layout.names;
    if (length !== announced) {
      const message = `COMPONENTS announces ${counted(announced, 'component')} but lists ${grouped(length)}`;
      lexer.fail(DefCode.wrongCount, message, 'Export the file again, or correct the count if it was edited.', line);
    }
  }

  private usualComponent(): boolean {
    const { lexer } = this;
    lexer.skipBlank();
    const { line } = lexer;
    const found = lexer.match(USUAL_COMPONENT);
    if (!found) return false;
    this.list(this.respelled(found[1]), this.respelled(found[2]), line);
    this.place(Number(found[3]), Number(found[4]), found[5]);
    return true;
  }

  private component(): void {
    const { line } = this.lexer;
    const name = this.name('a component name');
    this.list(name, this.name('a cell name'), line);
    const origin = this.options(name);
    this.place(origin?.x ?? NaN, origin?.y ?? NaN, origin?.orientation ?? 'N');
  }

  private list(name: string, cell: string, line: number): void {
    const { layout, listed } = this;
    const earlier = listed.enter(name, layout.names.length);
    if (earlier !== ABSENT) {
      const message = `component ${name} is already listed on line ${layout.lines[earlier]}`;
      this.lexer.fail(DefCode.duplicate, message, 'Remove one.', line);
    }
    layout.names.push(name);
    layout.cells.push(this.words.share(cell));
    layout.lines.push(line);
  }

  private place(x: number, y: number, orientation: string): void {
    const { layout } = this;
    layout.x.push(x);
    layout.y.push(y);
    layout.orientations.push(orientation);
  }

  /** Reads a component's options up to its semicolon, and gives its origin if it has one. */
  private options(component: string): { x: number; y: number; orientation: string } | undefined {
    const { lexer } = this;
    let origin;
    for (let word; (word = lexer.word('";"')) !== ';';) {
      if (word === '-') lexer.unexpected(`the ";" that ends component ${component}`, word);
      if (PLACEMENTS.has(word)) lexer.unexpected('"+"', word);
      if (!word.startsWith('+') || /^\+[\d.]/.test(word)) continue;
      const option = word.slice(1).toUpperCase() || lexer.keyword('an option');
      if (IGNORED_OPTIONS.has(option)) continue;
      if (!PLACEMENTS.has(option)) lexer.unexpected('an option such as PLACED', option);
      if (origin) lexer.refuse(DefCode.duplicate, `component ${component} is placed twice`, 'Remove one.');
      origin = { ...lexer.point(), orientation: readOrientation(lexer) };
    }
    return origin;
  }
}
