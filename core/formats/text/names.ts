import { FileCode } from '../../diagnostics/codes.ts';
import { fail, type Location } from '../../diagnostics/diagnostic.ts';

const SUPPLY = /^(?:[ad]?(?:vdd|vss|vcc|gnd)\w*|vpwr\w*|vgnd|vpb|vnb|vnw|vpw|vbp|vbn|vpp|vbb|kapwr|lowlvpwr)!?$/i;
const USUAL: Record<string, string> = { '.': '/', '|': '/', '<': '[', '>': ']', '(': '[', ')': ']' };

/** Whether a pin is named as power, ground and well pins usually are. */
export const isSupplyName = (pin: string) => SUPPLY.test(pin);

/** The same for every spelling of a name: without escapes, quotes and blanks, with `/` and `[]` as its marks. */
export const canonicalName = (name: string) =>
  name.replace(/[\\"\s.|<>()]/g, (mark) => USUAL[mark] ?? '').replace(/^\//, '');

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
  private readonly exact = new Map<string, number>();
  /** Built on the first miss. A canonical name has a second entry where two names share it. */
  private loose?: { first: Map<string, number>; second: Map<string, number> };

  constructor(names: readonly string[]) {
    this.names = names;
    for (let index = 0; index < names.length; index++) this.exact.set(names[index], index);
  }

  /** The name that is spelled just so, or else the only one that it can be. Refuses a spelling that fits two. */
  find(spelling: string, at: Location): number | undefined {
    const exact = this.exact.get(spelling);
    if (exact !== undefined) return exact;
    const { first, second } = (this.loose ??= this.indexLoosely());
    const key = canonicalName(spelling);
    const [found, rival] = [first.get(key), second.get(key)];
    if (found === undefined || rival === undefined) return found;
    return ambiguousName(spelling, this.names[found], this.names[rival], at);
  }

  private indexLoosely() {
    const [first, second] = [new Map<string, number>(), new Map<string, number>()];
    this.names.forEach((name, index) => {
      const key = canonicalName(name);
      (first.has(key) ? second : first).set(key, index);
    });
    return { first, second };
  }
}

function ambiguousName(spelling: string, one: string, other: string, at: Location): never {
  const remedy = 'Rename one of them, or write all files with the same dividers and brackets.';
  return fail(FileCode.ambiguousName, `${spelling} could be either ${one} or ${other}`, remedy, at);
}
