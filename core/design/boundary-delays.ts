import { fail } from '../diagnostics/diagnostic.ts';
import type { EdgeDelays, Interconnect, SdfPin } from '../formats/sdf/delays.ts';
import { NameIndex } from '../formats/text/names.ts';
import type { Netlist, Scope } from '../formats/verilog/netlist.ts';
import { DesignCode } from './codes.ts';

/** A port bit of one instance of a module. */
interface Boundary {
  scope: string;
  name: string;
  net: number;
  isOutput: boolean;
  segments: Interconnect[];
  /** The delay from the net's driver to here. */
  arrival?: EdgeDelays;
  isOpen?: boolean;
  isUsed?: boolean;
}

const NO_DELAY: EdgeDelays = { rise: undefined, fall: undefined };

function combine(a: EdgeDelays, b: EdgeDelays, both: (a: number, b: number) => number): EdgeDelays {
  const edge = (x?: number, y?: number) => (x === undefined || y === undefined ? (x ?? y) : both(x, y));
  return { rise: edge(a.rise, b.rise), fall: edge(a.fall, b.fall) };
}
const sum = (a: EdgeDelays, b: EdgeDelays) => combine(a, b, (x, y) => x + y);

function* scopesAround(instance: string): Generator<string, void> {
  for (let at = instance.indexOf('/'); at >= 0; at = instance.indexOf('/', at + 1)) yield instance.slice(0, at);
}

/** Adds up the pieces of wires that an SDF file gives from and to the pins of modules. */
export class BoundaryDelays {
  private readonly file: string;
  private readonly scopes: [string, Scope][];
  private readonly scopeNames: NameIndex;
  private readonly portNames = new Map<Scope['ports'], NameIndex>();
  private readonly boundaries = new Map<string, Boundary>();
  /** Those where a piece ends, by net and scope. */
  private readonly ends = new Map<string, Boundary[]>();
  private readonly lastPieces: [Boundary, Interconnect][] = [];

  constructor({ scopes }: Netlist, file: string) {
    this.file = file;
    this.scopes = [...(scopes ?? [])];
    this.scopeNames = new NameIndex(this.scopes.map(([name]) => name));
  }

  get hasPieces(): boolean {
    return this.boundaries.size > 0;
  }

  /** Keeps an entry that starts or ends at a module's pin. False for any other. */
  take(entry: Interconnect): boolean {
    if (this.scopes.length === 0) return false;
    const [from, to] = [this.find(entry.from, entry.line), this.find(entry.to, entry.line)];
    if (to?.segments.push(entry) === 1) {
      const key = `${to.net} ${to.scope}`;
      this.ends.set(key, [...(this.ends.get(key) ?? []), to]);
    }
    if (from && !to) this.lastPieces.push([from, entry]);
    return from !== undefined || to !== undefined;
  }

  /** The wires that were continued to a cell or a port, each with its whole delay. */
  wholeWires(): Interconnect[] {
    return this.lastPieces.map(([from, entry]) => ({ ...entry, ...sum(this.arrival(from), entry), from: undefined }));
  }

  /** For a load with no entry of its own: the delay up to the last module pin that its wire passes. */
  beyond(net: number, driver: string, load: string): EdgeDelays {
    if (this.ends.size === 0) return NO_DELAY;
    const on = (instance: string) => scopesAround(instance).flatMap((scope) => this.ends.get(`${net} ${scope}`) ?? []);
    const left = on(driver).filter(({ isOutput, scope }) => isOutput && !load.startsWith(`${scope}/`));
    const entered = on(load).filter(({ isOutput }) => !isOutput);
    return [...left, ...entered].reduce((most, each) => combine(most, this.arrival(each), Math.max), NO_DELAY);
  }

  /** The pins whose delay reached no load, with their lines. */
  unused(): [string, number][] {
    const matters = ({ rise, fall }: EdgeDelays) => Boolean(rise) || Boolean(fall);
    const left = [...this.boundaries.values()].filter(({ isUsed, segments }) => !isUsed && segments.some(matters));
    return left.map(({ name, segments }) => [name, segments[0].line]);
  }

  private find(pin: SdfPin | undefined, line: number): Boundary | undefined {
    if (!pin) return undefined;
    const at = { file: this.file, line };
    const index = this.scopeNames.find(pin.instance, at);
    if (index === undefined) return undefined;
    const [scope, { ports, nets }] = this.scopes[index];
    const names = this.portNames.get(ports) ?? new NameIndex(ports.map(({ name }) => name));
    this.portNames.set(ports, names);
    const port = names.find(pin.pin, at);
    if (port === undefined) return undefined;
    const name = `${scope}/${ports[port].name}`;
    const isOutput = ports[port].direction === 'output';
    const boundary = this.boundaries.get(name) ?? { scope, name, net: nets[port], isOutput, segments: [] };
    this.boundaries.set(name, boundary);
    return boundary;
  }

  private arrival(last: Boundary): EdgeDelays {
    const open = [last];
    for (let boundary; (boundary = open.at(-1));) {
      if (boundary.arrival) {
        open.pop();
        continue;
      }
      boundary.isOpen = boundary.isUsed = true;
      const sources = boundary.segments.map(({ from, line }) => this.find(from, line));
      const waiting = sources.filter((source) => source !== undefined).filter((source) => !source.arrival);
      if (waiting.some((source) => source.isOpen)) {
        const at = { file: this.file, line: boundary.segments[0].line };
        fail(DesignCode.foreignSdf, `the wires through ${boundary.name} form a loop`, 'Write the SDF again.', at);
      }
      for (const source of waiting) open.push(source);
      if (waiting.length > 0) continue;
      boundary.arrival = boundary.segments
        .map((segment, at) => sum(sources[at]?.arrival ?? NO_DELAY, segment))
        .reduce((most, each) => combine(most, each, Math.max), NO_DELAY);
    }
    return last.arrival ?? NO_DELAY;
  }
}
