import { FileCode } from '../../diagnostics/codes.ts';
import { fail, type Location } from '../../diagnostics/diagnostic.ts';
import { ABSENT, NameTable } from './name-table.ts';

const SUPPLY = /^(?:[ad]?(?:vdd|vss|vcc|gnd)\w*|vpwr\w*|vgnd|vpb|vnb|vnw|vpw|vbp|vbn|vpp|vbb|kapwr|lowlvpwr)!?$/i;
const NOT_CANONICAL = /[\\"\s.|<>()]|^\//;
const USUAL: Record<string, string> = { '.': '/', '|': '/', '<': '[', '>': ']', '(': '[', ')': ']' };

/** Whether a pin is named as power, ground and well pins usually are. */
export const isSupplyName = (pin: string) => SUPPLY.test(pin);

/** The same for every spelling of a name: without escapes, quotes and blanks, with `/` and `[]` as its marks. */
export const canonicalName = (name: string) =>
  NOT_CANONICAL.test(name) ? name.replace(/[\\"\s.|<>()]/g, (mark) => USUAL[mark] ?? '').replace(/^\//, '') : name;

/** Equal text that does not keep alive a longer string that it was cut from. V8 copies only what is shorter than 13. */
export const detached = (text: string) => (text.length < 13 ? text : [text[0], text.slice(1)].join(''));

/** The engine's one copy of a name, as a property key has it: two of these compare by address. */
export const interned = (name: string) => Object.keys({ [name]: 0 })[0];

/** Gives a word that recurs, such as a cell's or a pin's name, one string. */
export class Vocabulary {
  private readonly words = new Map<string, string>();

  share(word: string): string {
    const known = this.words.get(word);
    if (known !== undefined) return known;
    const own = interned(word);
    this.words.set(own, own);
    return own;
  }
}

/** Finds the netlist's names under the spellings that SDF, DEF and STIL give them. */
export class NameIndex {
  private readonly names: readonly string[];
  private readonly exact: NameTable;
  /** Built on the first miss. Where names share a canonical one, the table has the last, and `firsts` the first. */
  private loose?: { table: NameTable; firsts: Map<string, number> };

  constructor(names: readonly string[]) {
    this.names = names;
    this.exact = new NameTable(names);
    for (let index = 0; index < names.length; index++) this.exact.enter(names[index], index);
  }

  /** The name that is spelled just so, or else the only one that it can be. Refuses a spelling that fits two. */
  find(spelling: string, at: Location): number | undefined {
    const exact = this.exact.find(spelling);
    return exact === ABSENT ? this.findLoosely(spelling, at) : exact;
  }

  private findLoosely(spelling: string, at: Location): number | undefined {
    const { table, firsts } = (this.loose ??= this.indexLoosely());
    const key = canonicalName(spelling);
    const last = table.find(key);
    if (last === ABSENT) return undefined;
    const first = firsts.get(key);
    return first === undefined ? last : ambiguousName(spelling, this.names[first], this.names[last], at);
  }

  private indexLoosely() {
    const { names, exact } = this;
    const firsts = new Map<string, number>();
    if (exact.size === names.length && !names.some((name) => NOT_CANONICAL.test(name))) return { table: exact, firsts };
    const keys = names.map(canonicalName);
    const table = new NameTable(keys);
    keys.forEach((key, index) => {
      const earlier = table.enter(key, index);
      if (earlier !== ABSENT && !firsts.has(key)) firsts.set(key, earlier);
    });
    return { table, firsts };
  }
}

function ambiguousName(spelling: string, one: string, other: string, at: Location): never {
  const remedy = 'Rename one of them, or write all files with the same dividers and brackets.';
  return fail(FileCode.ambiguousName, `${spelling} could be either ${one} or ${other}`, remedy, at);
}
