import { type Circuit, type Clocking, FALSE, NONE, stateLiteral } from '../../design/circuit.ts';
import { groupByKey } from '../../design/columns.ts';
import { pick, Selection } from './selection.ts';

/**
 * Cuts the logic behind some endpoints out of a plain circuit, as a circuit of its own. The flip-flops that it reads but
 * does not capture in become inputs, after the real ones. The members describe the last cut, in the whole's numbers.
 */
export class ConeCutter {
  readonly gates: Selection;
  readonly nodes: Selection;
  readonly sites: Selection;
  arcs: number[] = [];
  inputs: number[] = [];
  foreignFlops: number[] = [];
  private readonly whole: Circuit;
  private readonly firstSite: Int32Array;

  constructor(whole: Circuit) {
    this.whole = whole;
    this.gates = new Selection(whole.gates.count);
    this.nodes = new Selection(whole.logic.nodeCount);
    this.sites = new Selection(whole.sites.count);
    this.firstSite = new Int32Array(whole.logic.nodeCount + 1);
    for (const stem of whole.sites.stem) this.firstSite[stem + 1]++;
    for (let node = 0; node < whole.logic.nodeCount; node++) this.firstSite[node + 1] += this.firstSite[node];
  }

  readonly literalOf = (literal: number): number =>
    literal === NONE ? NONE : 2 * this.nodes.placeOf(literal >> 1) + (literal & 1);

  private selectGates(endpoints: number[]): void {
    const { gates } = this;
    const { firstEndpoint, firstArc, arcFrom } = this.whole.gates;
    gates.clear();
    for (const endpoint of endpoints) gates.add(firstEndpoint + endpoint);
    for (const gate of gates.members)
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) gates.add(arcFrom[arc]);
    gates.reorder();
    this.arcs = [];
    for (const gate of gates.members)
      for (let arc = firstArc[gate]; arc < firstArc[gate + 1]; arc++) this.arcs.push(arc);
  }

  /** Returns the number of sources. */
  private selectNodes(flops: number[]): number {
    const { whole, nodes } = this;
    const { firstAnd, fanins } = whole.logic;
    const { level, fires, captured, clear, preset, pulse, driven, latches } = whole.clocking;
    const [firstState, firstOther] = [stateLiteral(whole, 0) >> 1, latches.firstState >> 1];
    nodes.clear();
    nodes.add(FALSE);
    for (let node = firstOther; node < firstAnd; node++) nodes.add(node);
    for (let input = 0; input < whole.inputCount; input++)
      if (pulse[input] !== NONE || driven[input] !== NONE) nodes.add(1 + input);
    for (const gate of this.gates.members) nodes.add(whole.gates.literal[gate] >> 1);
    for (const flop of flops) {
      nodes.add(firstState + flop);
      for (const column of [level, fires, captured, clear, preset, whole.flopForced]) nodes.add(column[flop] >> 1);
    }
    for (const node of nodes.members) {
      if (node < firstAnd) continue;
      nodes.add(fanins[2 * node] >> 1);
      nodes.add(fanins[2 * node + 1] >> 1);
    }
    const sorted = [...Int32Array.from(nodes.members).sort()];
    const own = new Set(flops.map((flop) => firstState + flop));
    const ahead = sorted.filter((node) => node < firstOther && !own.has(node));
    nodes.reorder([...ahead, ...own, ...sorted.filter((node) => node >= firstOther)]);
    this.inputs = ahead.filter((node) => node > 0 && node < firstState).map((node) => node - 1);
    this.foreignFlops = ahead.filter((node) => node >= firstState).map((node) => node - firstState);
    return ahead.length + own.size + firstAnd - firstOther;
  }

  private cutLogic(firstAnd: number): Pick<Circuit, 'logic' | 'sites'> {
    const { whole, nodes, sites, firstSite, literalOf } = this;
    const nodeCount = nodes.members.length;
    const fanins = new Int32Array(2 * nodeCount);
    for (let edge = 2 * firstAnd; edge < fanins.length; edge++)
      fanins[edge] = literalOf(whole.logic.fanins[2 * nodes.members[edge >> 1] + (edge & 1)]);
    const halved = (values: Int32Array) => values.map((value) => value >> 1);
    const { first: firstFanout, members } = groupByKey(halved(fanins), nodeCount, 2 * firstAnd);
    const redundant = Uint8Array.from(pick(whole.logic.redundant, nodes.members));
    sites.clear();
    for (const node of nodes.members)
      for (let site = firstSite[node]; site < firstSite[node + 1]; site++) sites.add(site);
    return {
      logic: { nodeCount, firstAnd, fanins, firstFanout, fanouts: halved(members), redundant },
      sites: {
        count: sites.members.length,
        signal: pick(whole.sites.signal, sites.members, literalOf),
        node: pick(whole.sites.node, sites.members, nodes.placeOf),
        side: pick(whole.sites.side, sites.members, literalOf),
        stem: pick(whole.sites.stem, sites.members, nodes.placeOf),
        ofGate: pick(whole.sites.ofGate, this.gates.members, sites.placeOf),
        ofArc: pick(whole.sites.ofArc, this.arcs, sites.placeOf),
      },
    };
  }

  private cutGates(flops: number[]): Circuit['gates'] {
    const { gates } = this.whole;
    const { members, placeOf } = this.gates;
    const below = (limit: number) => members.filter((gate) => gate < limit);
    const firstArc = new Int32Array(members.length + 1);
    members.forEach((gate, at) => (firstArc[at + 1] = firstArc[at] + gates.firstArc[gate + 1] - gates.firstArc[gate]));
    const ownFlop = new Map(flops.map((flop, at) => [flop, at]));
    const launcher = pick(gates.launcher, below(gates.firstLogic), (flop) => ownFlop.get(flop) ?? NONE);
    return {
      count: members.length,
      firstLogic: launcher.length,
      firstEndpoint: below(gates.firstEndpoint).length,
      firstControl: members.length,
      launcher,
      joins: new Int32Array(),
      literal: pick(gates.literal, members, this.literalOf),
      firstArc,
      arcFrom: pick(gates.arcFrom, this.arcs, placeOf),
      firstRow: pick(gates.firstRow, members),
      truth: gates.truth,
    };
  }

  /** For each input of the cut, a column's value, or `otherwise` for a foreign flip-flop. */
  perInput(column: ArrayLike<number>, otherwise: number, convert?: (value: number) => number): number[] {
    return [...pick(column, this.inputs, convert), ...this.foreignFlops.map(() => otherwise)];
  }

  private cutClocking(flops: number[]): Clocking {
    const { whole, literalOf } = this;
    const { clocking } = whole;
    const literals = (column: Int32Array) => pick(column, flops, literalOf);
    const nothing = (count: number) => new Int32Array(count).fill(NONE);
    return {
      ...clocking,
      clocks: clocking.clocks.map((input) => this.inputs.indexOf(input)),
      idle: Uint8Array.from(this.perInput(clocking.idle, 0)),
      pulse: Int32Array.from(this.perInput(clocking.pulse, NONE, literalOf)),
      driven: Int32Array.from(this.perInput(clocking.driven, NONE, literalOf)),
      level: literals(clocking.level),
      nextLevel: nothing(flops.length),
      fires: literals(clocking.fires),
      gated: new Uint8Array(flops.length),
      trails: new Uint8Array(flops.length),
      captured: literals(clocking.captured),
      clear: literals(clocking.clear),
      preset: literals(clocking.preset),
      latches: { ...clocking.latches, firstState: literalOf(clocking.latches.firstState) },
      leaf: nothing(flops.length),
      carries: new Uint8Array(this.arcs.length),
      pulsing: nothing(this.gates.members.length),
    };
  }

  /** `endpoints` are in rising order, and keep it. */
  cut(endpoints: number[]): Circuit {
    const { whole, literalOf } = this;
    const flops = endpoints.filter((endpoint) => endpoint < whole.flopCount);
    this.selectGates(endpoints);
    const firstAnd = this.selectNodes(flops);
    return {
      inputCount: this.inputs.length + this.foreignFlops.length,
      outputCount: endpoints.length - flops.length,
      flopCount: flops.length,
      ...this.cutLogic(firstAnd),
      gates: this.cutGates(flops),
      clocking: this.cutClocking(flops),
      unknown: literalOf(whole.unknown),
      contention: new Int32Array(),
      plain: true,
      flopClock: pick(whole.flopClock, flops, (input) => this.inputs.indexOf(input)),
      flopForced: pick(whole.flopForced, flops, literalOf),
    };
  }
}
