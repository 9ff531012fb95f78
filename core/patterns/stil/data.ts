// Vector data: from the way it is written to waveform characters, and back.
import { fail, type Location } from '../../diagnostics/diagnostic.ts';
import { malformed, overLimit, quote, StilCode, wrongLength } from '../../formats/stil/codes.ts';
import { type Assignment, MAX_DATA_CHARACTERS, type Segment } from '../../formats/stil/tokenizer.ts';
import { detached } from '../../formats/text/names.ts';
import type { ScanChain } from '../pattern.ts';
import type { Editable } from '../tester/edit.ts';
import type { Signals, WfcMap } from './signals.ts';

const MAX_DECIMAL_DIGITS = 4096;

/** A segment with its base settled. A numeric one keeps its bits, of which its characters take those from `skip` on. */
interface Piece extends Segment {
  length: number;
  number?: { alphabet: string; width: number; bits: string; skip: number; isHex: boolean };
}

/** An assignment with its signals and its waveform characters. */
export interface Data extends Editable, Location {
  assignment: Assignment;
  members: number[];
  pieces: Piece[];
  /** The characters from these indices on are joined, and mapped. */
  joinsFrom: number;
  mapsFrom: number;
  /** The characters as written, where `\m` has changed them. */
  written?: string;
  /** By index: the map through which a character takes effect. */
  mapped?: Map<number, WfcMap>;
}

function decodeNumber(
  segment: Segment,
  isHex: boolean,
  alphabet: string,
  wanted: number,
  low: boolean,
  at: Location,
): Piece {
  const { text } = segment;
  if (alphabet.length < 2) malformed('numeric data needs a Base with at least two waveform characters', at);
  if (!(isHex ? /^[\da-f]+$/i : /^\d+$/).test(text)) {
    malformed(`${quote(text)} is not ${isHex ? 'hexadecimal' : 'decimal'} data`, at);
  }
  if (!isHex && text.length > MAX_DECIMAL_DIGITS) overLimit('the length of this decimal', MAX_DECIMAL_DIGITS, at);
  if (4 * text.length > MAX_DATA_CHARACTERS || wanted > MAX_DATA_CHARACTERS)
    overLimit('the length of this data', MAX_DATA_CHARACTERS, at);
  const width = Math.ceil(Math.log2(alphabet.length));
  const needed = Math.max(0, wanted) * width;
  const bits = BigInt(isHex ? `0x${text}` : text)
    .toString(2)
    .padStart(isHex ? 4 * text.length : needed, '0');
  const surplus = bits.length - needed;
  if (!isHex && surplus > 0) wrongLength(`the decimal ${quote(text)} does not fit ${wanted} signals`, at);
  const fits = surplus >= 0 && surplus < 4;
  const length = fits ? needed / width : Math.floor(bits.length / width);
  const skip = low ? bits.length - length * width : 0;
  let characters = '';
  for (let k = 0; k < length; k++) {
    characters +=
      alphabet.at(parseInt(bits.slice(skip + k * width, skip + (k + 1) * width), 2)) ??
      malformed(`${quote(text)} selects none of ${quote(alphabet)}`, at);
  }
  return { ...segment, text: characters, length, number: { alphabet, width, bits, skip, isHex } };
}

/** What the left side of an assignment stands for. */
interface Target {
  members: number[];
  attributes: ReturnType<Signals['attributesOf']>;
  /** The length of the chain, for a scan port. */
  chain: number | undefined;
}

/** Decodes assignments, and gives each character a position of its own. */
export class Decoder {
  position = 0;
  private readonly signals: Signals;
  private readonly chainLengths = new Map<number, number>();
  private readonly targets = new Map<string, Target>();

  constructor(signals: Signals, chains: ScanChain[]) {
    this.signals = signals;
    for (const { scanIn, scanOut, length } of chains) {
      this.chainLengths.set(scanIn, length).set(signals.inputs.length + scanOut, length);
    }
  }

  private resolve(assignment: Assignment): Target {
    const { signals, chainLengths, targets } = this;
    const { target } = assignment;
    const isPlain = target.kind !== 'expression' && target.index === undefined;
    const known = isPlain ? targets.get(target.text) : undefined;
    if (known) return known;
    const members = signals.resolve(target, assignment);
    const [only] = members;
    const chain =
      members.length === 1 ? (chainLengths.get(only) ?? chainLengths.get(signals.asOutput(only))) : undefined;
    const resolved = { members, attributes: signals.attributesOf(target), chain };
    if (isPlain) targets.set(detached(target.text), resolved);
    return resolved;
  }

  decode(assignment: Assignment, isArgument: boolean): Data {
    const { segments, file, line } = assignment;
    const { members, attributes, chain } = this.resolve(assignment);
    const wanted = assignment.length ?? (isArgument ? (attributes.length ?? chain) : undefined) ?? members.length;
    const data: Data = {
      assignment,
      members,
      pieces: [],
      characters: '',
      position: this.position,
      joinsFrom: Infinity,
      mapsFrom: Infinity,
      edited: undefined,
      file,
      line,
    };
    for (const segment of segments) {
      const done = data.characters.length;
      const base = segment.text[0] === '#' || segment.text[0] === '%' ? 'w' : (segment.base ?? attributes.base ?? 'w');
      const alphabet = segment.alphabet ?? attributes.alphabet ?? '';
      const left = segment === segments.at(-1) ? wanted - done : 0;
      const piece =
        base === 'w'
          ? { text: segment.text, joined: segment.joined, mapped: segment.mapped, length: segment.text.length }
          : decodeNumber(segment, base === 'h', alphabet, left, attributes.alignsLow === true, assignment);
      if (segment.joined) data.joinsFrom = Math.min(data.joinsFrom, done);
      if (segment.mapped) data.mapsFrom = Math.min(data.mapsFrom, done);
      data.pieces.push(piece);
      data.characters += piece.text;
    }
    if (assignment.length !== undefined && assignment.length !== data.characters.length) {
      wrongLength(`\\l${assignment.length} stands before ${data.characters.length} characters`, assignment);
    }
    if (data.mapsFrom !== Infinity && members.length > 0) this.map(data);
    this.position += data.characters.length;
    return data;
  }

  private map(data: Data): void {
    const { members, assignment } = data;
    const characters = Buffer.from((data.written = data.characters), 'latin1');
    for (let index = data.mapsFrom; index < characters.length; index++) {
      const map = this.signals.mapOf(assignment.target, members[index % members.length]);
      if (!map) malformed(`\\m needs a WFCMap for ${quote(assignment.target.text)}`, assignment);
      characters[index] = throughMap(map, characters[index]);
      (data.mapped ??= new Map()).set(index, map);
    }
    data.characters = characters.toString('latin1');
  }
}

export const throughMap = (map: WfcMap, character: number) => map.get(String.fromCharCode(character)) ?? character;

/** The characters to write for `edited` to take effect. */
function unmapped(data: Data, edited: string): string {
  const characters = [...edited];
  for (const [index, map] of data.mapped ?? []) {
    const wanted = edited.charCodeAt(index);
    const written =
      edited[index] === data.characters[index]
        ? (data.written ?? data.characters)[index]
        : [...map.keys(), edited[index]].find(
            (from) => from.length === 1 && throughMap(map, from.charCodeAt(0)) === wanted,
          );
    const message = `the export needs a character that the WFCMap turns into ${edited[index]}`;
    characters[index] = written ?? fail(StilCode.cannotWrite, message, 'Add it to the WFCMap.', data);
  }
  return characters.join('');
}

/** The digits for `characters`, or undefined if the base has no value for one of them. */
function digitsOf({ alphabet, width, bits, skip, isHex }: NonNullable<Piece['number']>, characters: string) {
  const values = [...characters].map((character) => alphabet.indexOf(character));
  if (values.includes(-1)) return undefined;
  const own = values.map((value) => value.toString(2).padStart(width, '0')).join('');
  const number = BigInt(`0b${bits.slice(0, skip)}${own}${bits.slice(skip + own.length)}`);
  return isHex
    ? number
        .toString(16)
        .padStart(bits.length / 4, '0')
        .toUpperCase()
    : number.toString();
}

/**
 * What to write in place of `old`, the text of an assignment's data. Flags and bases stay, and so does the layout of
 * data without repeats or comments. Numeric data that cannot hold a new character becomes plain.
 */
export function respell(data: Data, old: string, edited: string): string {
  const { assignment, pieces } = data;
  const characters = data.mapped ? unmapped(data, edited) : edited;
  let done = 0;
  const texts = pieces.map(({ number, length }) => {
    const own = characters.slice(done, (done += length));
    const digits = number && digitsOf(number, own);
    return { text: digits ?? own, isPlain: digits === undefined };
  });
  if (pieces.length === 1 && texts[0].isPlain === !pieces[0].number) {
    const [flags, layout] = [
      old.slice(0, assignment.body - assignment.start),
      old.slice(assignment.body - assignment.start),
    ];
    const text = !texts[0].isPlain && /[a-f]/.test(layout) ? texts[0].text.toLowerCase() : texts[0].text;
    if (layout.length <= text.length || /[\\/]/.test(layout)) return flags + text;
    if (layout.replace(/\s+/g, '').length !== text.length) return flags + text;
    let next = 0;
    return flags + layout.replace(/\S+/g, ({ length }) => text.slice(next, (next += length)));
  }
  const spelled = pieces.map(({ number, joined, mapped }, i) => {
    const base = number && !texts[i].isPlain ? `\\${number.isHex ? 'h' : 'd'}${number.alphabet}` : '\\w';
    return `${joined ? '\\j ' : ''}${mapped ? '\\m ' : ''}${base} ${texts[i].text}`;
  });
  return `${assignment.length === undefined ? '' : `\\l${assignment.length} `}${spelled.join(' ')}`;
}
