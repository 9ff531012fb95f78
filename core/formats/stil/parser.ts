import { FileCode } from '../../diagnostics/codes.ts';
import { fail, type Location } from '../../diagnostics/diagnostic.ts';
import type { Source } from '../text/source.ts';
import { malformed, overLimit, quote, truncated, unsupported } from './codes.ts';
import { type Assignment, type Token, Tokenizer } from './tokenizer.ts';

/** Every STIL statement has one form: labels, tokens, then a semicolon or a block. */
export interface Statement extends Location {
  labels: Token[];
  /** The first token if it is a bare word, with V, C, F and W spelled short. */
  keyword: string;
  tokens: Token[];
  children: Statement[];
  /** The block of a V, C, F, Call or Macro. */
  assignments: Assignment[];
  /** Byte offsets in the source. */
  start: number;
  end: number;
}

const MAX_DEPTH = 32;
const SHORT_FORMS = new Map([
  ['Vector', 'V'],
  ['Condition', 'C'],
  ['Fixed', 'F'],
  ['WaveformTable', 'W'],
]);
const ASSIGNING = new Set(['V', 'C', 'F', 'Call', 'Macro']);
const RESERVED = new Set([...ASSIGNING, 'W', 'Shift', 'Loop', 'Pattern']);
const MAX_COUNT = 2 ** 31 - 1;
const ROUTINE_BLOCKS = new Set(['Procedures', 'MacroDefs']);

export const isSymbol = (token: Token | undefined, text: string) => token?.kind === 'symbol' && token.text === text;
export const isName = (token: Token) => token.kind === 'word' || token.kind === 'string';

/** The name that follows a statement's keyword, or stands at `place`. */
export function nameOf(statement: Statement, place = 1): string {
  const token = statement.tokens.at(place);
  return token && isName(token) ? token.text : malformed('a name is missing in this statement', statement);
}

export function countOf(statement: Statement): number {
  const text = statement.tokens.at(1)?.text.trim() ?? '';
  if (!/^\d+$/.test(text)) malformed(`${statement.keyword} needs a whole number`, statement);
  return Number(text) > MAX_COUNT
    ? overLimit(`the count of this ${statement.keyword}`, MAX_COUNT, statement)
    : Number(text);
}

export function childrenOf(statement: Statement, keyword: string): Statement[] {
  return statement.children.filter((child) => child.keyword === keyword);
}

/** Reads a file block by block, and a Pattern block statement by statement. */
export class Parser implements Disposable {
  private readonly file: string;
  private readonly tokenizer: Tokenizer;
  private readonly userKeywords = new Set<string>();
  private pushedBack: Token | undefined;

  constructor(source: Source) {
    this.file = source.file;
    this.tokenizer = new Tokenizer(source);
  }

  get here(): Location {
    return this.tokenizer.here;
  }

  /** The top-level statements. A Pattern comes without its body, which the caller takes from `body` before going on. */
  *blocks(): Generator<Statement, void> {
    let token = this.tokenizer.next();
    this.checkOpening(token);
    for (; token.kind !== 'end'; token = this.tokenizer.next()) {
      const block = this.statement(token, 0, Infinity);
      if (block.keyword === 'UserKeywords') for (const { text } of block.tokens.slice(1)) this.userKeywords.add(text);
      else if (!this.isUsers(block)) yield block;
    }
  }

  body(pattern: Statement): Generator<Statement, void> {
    return this.children(pattern, 1, 1);
  }

  [Symbol.dispose](): void {
    this.tokenizer[Symbol.dispose]();
  }

  private checkOpening({ kind, text, line }: Token): void {
    if (kind === 'word' && text === 'STIL') return;
    if ('STIL'.startsWith(text) && this.tokenizer.next().kind === 'end') truncated('before any statement', this.here);
    const message = `this is not a STIL file: it starts with ${quote(text)}, not with "STIL"`;
    fail(FileCode.wrongKind, message, 'Check the order of the files you named.', { file: this.file, line });
  }

  /** A user keyword cannot hide a statement that drives the tester. */
  private isUsers({ keyword }: Statement): boolean {
    return this.userKeywords.has(keyword) && !RESERVED.has(keyword);
  }

  private nextInside(statement: Statement): Token {
    const token = this.pushedBack ?? this.tokenizer.next();
    this.pushedBack = undefined;
    if (token.kind === 'end') truncated(`inside the statement that opens on line ${statement.line}`, this.here);
    return token;
  }

  private *children(parent: Statement, depth: number, vectorDepth: number): Generator<Statement, void> {
    if (depth > MAX_DEPTH) overLimit('the nesting of blocks', MAX_DEPTH, parent);
    let token = this.nextInside(parent);
    for (; !isSymbol(token, '}'); token = this.nextInside(parent)) {
      const child = this.statement(token, depth, vectorDepth);
      if (child.tokens.length > 0 && !this.isUsers(child)) yield child;
    }
    parent.end = token.end;
  }

  /** From `vectorDepth` down, statements are pattern statements, whose data has its own syntax. */
  private statement(first: Token, depth: number, vectorDepth: number): Statement {
    const { line, start, end } = first;
    const tokens: Token[] = [];
    const statement: Statement = {
      file: this.file,
      line,
      labels: [],
      keyword: '',
      tokens,
      children: [],
      assignments: [],
      start,
      end,
    };
    let token = first;
    for (; !isSymbol(token, ';') && !isSymbol(token, '{'); token = this.nextInside(statement)) {
      if (isSymbol(token, '}')) {
        // A label on a block's last annotation is left with no statement.
        if (depth > 0 && tokens.length === 0) {
          this.pushedBack = token;
          return statement;
        }
        malformed('a ";" is missing before this "}", or the "}" closes nothing', this.here);
      }
      if (isSymbol(token, ':') && tokens.length === 1) statement.labels.push(...tokens.splice(0));
      else tokens.push(token);
    }
    statement.end = token.end;
    const word = tokens.at(0)?.kind === 'word' ? tokens[0].text : '';
    const inVectors = depth >= vectorDepth;
    statement.keyword = inVectors ? (SHORT_FORMS.get(word) ?? word) : word;
    const isPattern = depth === 0 && word === 'Pattern';
    if (token.text === ';') return isPattern ? malformed('this Pattern has no block', statement) : statement;
    if (tokens.length === 0) malformed('this block has no keyword', statement);
    if (inVectors && ASSIGNING.has(statement.keyword)) {
      this.readAssignments(statement);
    } else if (!isPattern) {
      const below = depth === 0 && ROUTINE_BLOCKS.has(word) ? 2 : vectorDepth;
      statement.children = [...this.children(statement, depth + 1, below)];
    }
    return statement;
  }

  private readAssignments(statement: Statement): void {
    for (;;) {
      for (let usual; (usual = this.tokenizer.usualAssignment());) statement.assignments.push(usual);
      const target = this.nextInside(statement);
      if (isSymbol(target, '}')) return void (statement.end = target.end);
      const at = { file: this.file, line: target.line };
      const sign = this.nextInside(statement);
      if (isSymbol(target, '@')) unsupported('events outside the cycle (@)', 'Export cyclized patterns.', at);
      if (isSymbol(sign, '{')) unsupported('vector data in braces', 'Write the data as NAME=DATA;', at);
      if (target.kind === 'symbol' || !isSymbol(sign, '=')) malformed('expected a signal, "=" and its data', at);
      const { segments, length, start, body, end } = this.tokenizer.data();
      statement.assignments.push({ file: at.file, line: at.line, target, segments, length, start, body, end });
    }
  }
}
