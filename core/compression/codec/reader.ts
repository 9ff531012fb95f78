import { fail } from '../../diagnostics/diagnostic.ts';
import { excerpt } from '../../formats/text/design-scanner.ts';
import { END, NOT_LINE_END, Scanner } from '../../formats/text/scanner.ts';
import type { Source } from '../../formats/text/source.ts';
import { CompressionCode } from '../codes.ts';
import type { Codec, Stage, Sum } from './codec.ts';

const USAGE = {
  codec: 'codec 1',
  shifts: 'shifts COUNT',
  channel: 'channel SCAN_IN SCAN_OUT',
  chain: 'chain NAME from TERM…',
  cells: 'cells [not] CELL…, after a chain',
  reset: 'reset 0|1 CELL…',
  mask: 'mask FLIP_FLOP copies [not] CELL',
  output: 'output SCAN_OUT from TERM… [unless FLIP_FLOP 0|1]',
};
type Keyword = keyof typeof USAGE;

const isKeyword = (word: string): word is Keyword => Object.hasOwn(USAGE, word);

/** The words of one statement, taken from the left. */
class Words {
  readonly line: number;
  readonly keyword: Keyword;
  private readonly file: string;
  private readonly words: string[];
  private at = 1;

  constructor(file: string, line: number, words: string[]) {
    const keyword = words[0].toLowerCase();
    if (!isKeyword(keyword)) {
      const remedy = `Start each line with one of ${Object.keys(USAGE).join(', ')}.`;
      fail(CompressionCode.codecSyntax, `${excerpt(words[0])} starts no statement`, remedy, { file, line });
    }
    [this.file, this.line, this.words, this.keyword] = [file, line, words, keyword];
  }

  get isDone(): boolean {
    return this.at === this.words.length;
  }

  refuse(message: string, usage = USAGE[this.keyword]): never {
    return fail(CompressionCode.codecSyntax, message, `Write: ${usage}`, { file: this.file, line: this.line });
  }

  expected(what: string): never {
    const found = this.isDone ? 'the line ends' : `found ${excerpt(this.words[this.at])}`;
    return this.refuse(`expected ${what}, but ${found}`);
  }

  sees(word: string): boolean {
    return this.words.at(this.at)?.toLowerCase() === word;
  }

  takes(word: string): boolean {
    return this.sees(word) && ++this.at > 0;
  }

  word(word: string): void {
    if (!this.takes(word)) this.expected(`"${word}"`);
  }

  number(pattern: RegExp, what: string): number {
    return !this.isDone && pattern.test(this.words[this.at]) ? Number(this.words[this.at++]) : this.expected(what);
  }

  bit(): number {
    return this.number(/^[01]$/, '0 or 1');
  }

  name(): string {
    return this.isDone ? this.expected('a name') : this.words[this.at++].replace(/^\\(?=.)/, '');
  }

  stage(): Stage {
    return { inverted: this.takes('not'), name: this.name(), line: this.line };
  }

  sum(): Sum {
    const sum: Sum = { names: [], inverted: false };
    this.word('from');
    do {
      if (this.takes('1') || this.takes('not')) sum.inverted = !sum.inverted;
      else if (!this.takes('0')) sum.names.push(this.name());
    } while (!this.isDone && !this.sees('unless'));
    return sum;
  }

  /** One or more. */
  *each<Item>(take: () => Item): Generator<Item> {
    do yield take();
    while (!this.isDone);
  }
}

const STATEMENTS: Record<Keyword, (words: Words, codec: Codec) => unknown> = {
  codec: (words) => words.number(/^1$/, 'version 1'),
  shifts: (words, { shifts }) => shifts.push({ count: words.number(/^\d{1,9}$/, 'a whole number'), line: words.line }),
  channel: (words, { channels }) => channels.push({ scanIn: words.name(), scanOut: words.name(), line: words.line }),
  chain: (words, { chains }) => chains.push({ name: words.name(), from: words.sum(), cells: [], line: words.line }),
  cells(words, { chains }) {
    const { cells } = chains.at(-1) ?? words.refuse('these cells follow no chain');
    for (const cell of words.each(() => words.stage())) cells.push(cell);
  },
  reset(words, { resets }) {
    const value = words.bit();
    for (const cell of words.each(() => words.name())) resets.push({ cell, value, line: words.line });
  },
  mask(words, { masks }) {
    const name = words.name();
    words.word('copies');
    masks.push({ name, copies: words.stage(), line: words.line });
  },
  output(words, { outputs }) {
    const part = { port: words.name(), from: words.sum(), line: words.line };
    outputs.push(words.takes('unless') ? { ...part, unless: { mask: words.name(), value: words.bit() } } : part);
  },
};

function* statementsOf(source: Source): Generator<Words> {
  using scanner = new Scanner(source);
  for (; scanner.peek() !== END; scanner.next()) {
    const { line } = scanner;
    const words = scanner
      .takeWhile(NOT_LINE_END)
      .replace(/(?:^|\s)#[^]*/, '')
      .match(/\S+/g);
    if (words) yield new Words(source.file, line, words);
  }
}

export function readCodec(source: Source): Codec {
  const { file } = source;
  const refuse = (message: string, remedy: string, line?: number) =>
    fail(CompressionCode.codecSyntax, message, remedy, { file, line });
  const codec: Codec = { file, shifts: [], channels: [], chains: [], resets: [], masks: [], outputs: [] };
  let count = 0;
  for (const words of statementsOf(source)) {
    if ((words.keyword === 'codec') !== (count++ === 0))
      words.refuse('a description has "codec 1" as its first statement, and only there', USAGE.codec);
    STATEMENTS[words.keyword](words, codec);
    if (!words.isDone) words.expected('the end of the line');
  }
  if (count === 0) refuse('this codec description is empty', `Start it with: ${USAGE.codec}`);
  const names = new Set<string>();
  for (const { name, cells, line } of codec.chains) {
    if (cells.length === 0) refuse(`chain ${name} has no cells`, `Write: ${USAGE.cells}`, line);
    if (names.has(name)) refuse(`two chains are named ${name}`, 'Rename one.', line);
    names.add(name);
  }
  return codec;
}
