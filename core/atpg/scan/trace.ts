import { type Design, endpointLiteral, endpointName, instanceLocation, NONE } from '../../design/circuit.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { ONE, PULSE, UNKNOWN } from '../../patterns/pattern.ts';
import { HeldLogic, type Stage, traceChain } from '../../patterns/scan-trace.ts';
import { scanEnablePins } from './cells.ts';
import { ScanCode } from './codes.ts';
import { type Setting, Settings } from './settings.ts';

/** Beyond one for each input, which a search that never turns back may need. */
const SPARE_TRIALS = 200;
const SCAN_OUT_NAME = /scan_?o|(?:^|[^a-z])(?:sd?o|tdo)(?![a-z])/i;

/** How a design shifts. Ports are numbered as in the design. */
export interface ShiftMode {
  shiftInputs: Uint8Array;
  chains: { name: string; scanOut: number }[];
}

/** What some input values do not yet achieve, and the settings that might. */
interface Obstacle {
  flop: number;
  problem: string;
  ways: Setting[];
  /** The failure that got furthest is the one to report. */
  progress: number;
}

const fits = (way: Setting, values: Uint8Array) =>
  way.every((value) => values[value >> 1] === UNKNOWN || values[value >> 1] === (value & 1)) &&
  way.some((value) => values[value >> 1] === UNKNOWN);

/** Searches the netlist for the input values that make it shift, and for those that keep its resets off. */
export class ScanTracer {
  private readonly design: Design;
  private readonly settings: Settings;
  /** How many flip-flops each setting makes a shift stage. Scan enable wins by far, so it is tried first. */
  private readonly votes = new Map<string, number>();

  /** The flip-flops that must shift. */
  private members: number[];

  constructor(design: Design) {
    this.design = design;
    this.members = [...design.flopInstance.keys()];
    this.settings = new Settings(design.circuit);
    for (const flop of design.flopInstance.keys()) {
      for (const way of this.settings.toCopy(endpointLiteral(design.circuit, flop))) {
        this.votes.set(way.join(), this.votesFor(way) + 1);
      }
    }
  }

  /** The shift mode, or what stands in its way. If not all flip-flops can shift, those with a scan multiplexer must. */
  tryShift(): ShiftMode | Obstacle {
    const all = this.tryMembers();
    const scanCells = this.members.filter((flop) => this.hasScanMultiplexer(flop));
    if ('chains' in all || scanCells.length === 0 || scanCells.length === this.members.length) return all;
    this.members = scanCells;
    return this.tryMembers();
  }

  private hasScanMultiplexer(flop: number): boolean {
    const { circuit, flopModel, arcPin } = this.design;
    const { firstArc, firstEndpoint, arcFrom, literal } = circuit.gates;
    const isTied = (pin: string) => literal[arcFrom[arcPin.indexOf(pin, firstArc[firstEndpoint + flop])]] <= ONE;
    return !scanEnablePins(flopModel[flop].nextState, flopModel[flop].state).every(isTied);
  }

  private tryMembers(): ShiftMode | Obstacle {
    const { circuit } = this.design;
    const start = new Uint8Array(circuit.inputCount).fill(UNKNOWN);
    for (const clock of circuit.clocking.clocks) start[clock] = PULSE;
    const found = this.search(
      start,
      (logic, values) =>
        this.clock(logic) ?? this.stage(logic, values) ?? this.end(logic) ?? this.reset(logic, this.members),
    );
    if (!(found instanceof Uint8Array)) return found;
    const scanOuts = [...this.scanOuts(new HeldLogic(circuit, found)).values()].filter((port) => port !== NONE);
    const chains = scanOuts.sort((a, b) => a - b).map((scanOut, chain) => ({ name: `chain${chain}`, scanOut }));
    return { shiftInputs: found, chains };
  }

  shift(): ShiftMode {
    const found = this.tryShift();
    if ('chains' in found) return found;
    const remedy =
      'Give the test protocol with --protocol. A design that already has compression needs one, with its channels as the chains.';
    return this.refuse(ScanCode.noChain, 'the scan chains cannot be traced: ', found, remedy);
  }

  /** `held`, with what keeps the scan cells' sets and resets off. Inputs that select the shift are held only as a last resort. */
  holdResets(held: Uint8Array, shiftInputs: Uint8Array, cells: number[]): Uint8Array {
    const selects = this.marked(
      shiftInputs,
      cells.map((flop) => endpointLiteral(this.design.circuit, flop)),
    );
    const cost = (way: Setting) => way.filter((value) => selects[value >> 1] && held[value >> 1] === UNKNOWN).length;
    const found = this.search(held, (logic) => {
      const obstacle = this.reset(logic, cells);
      return obstacle && { ...obstacle, ways: obstacle.ways.toSorted((a, b) => cost(a) - cost(b)) };
    });
    if (found instanceof Uint8Array) return found;
    const remedy = 'Every set and reset must stay off in capture. Check the values at which inputs are held.';
    return this.refuse(ScanCode.resetNotHeld, 'in capture, ', found, remedy);
  }

  /** `held`, with the inputs that steer the clocks kept as they are while shifting, unless they also select the shift. */
  holdClockModes(held: Uint8Array, shiftInputs: Uint8Array, cells: number[]): Uint8Array {
    const { circuit } = this.design;
    const selects = this.marked(
      shiftInputs,
      cells.map((flop) => endpointLiteral(circuit, flop)),
    );
    const steers = this.marked(
      shiftInputs,
      cells.map((flop) => circuit.clocking.nextLevel[flop]),
    );
    return held.map((value, input) =>
      value === UNKNOWN && steers[input] && !selects[input] ? shiftInputs[input] : value,
    );
  }

  private marked(values: Uint8Array, literals: number[]): Uint8Array {
    const controls = new Uint8Array(values.length);
    new HeldLogic(this.design.circuit, values).markControls(literals, controls);
    return controls;
  }

  /** A flip-flop that the shift clocks do not always reach. */
  private clock(logic: HeldLogic): Obstacle | undefined {
    const { level, nextLevel, gated } = this.design.circuit.clocking;
    const flop = this.members.find((member) => !logic.isClocked(member));
    if (flop === undefined) return undefined;
    const ways = gated[flop] ? this.settings.toSeparate(level[flop], nextLevel[flop]) : [];
    const problem = 'has a clock that no input values let through for every shift';
    return { flop, ways: ways.toSorted((a, b) => this.votesFor(b) - this.votesFor(a)), problem, progress: -1 };
  }

  private votesFor(way: Setting): number {
    return this.votes.get(way.join()) ?? 0;
  }

  private refuse(code: number, opening: string, { flop, problem }: Obstacle, remedy: string): never {
    const { netlist, flopInstance } = this.design;
    const message = `${opening}flip-flop ${endpointName(this.design, flop)} ${problem}`;
    return fail(code, message, remedy, instanceLocation(netlist, flopInstance[flop]));
  }

  private search(start: Uint8Array, inspect: (logic: HeldLogic, values: Uint8Array) => Obstacle | undefined) {
    const open = [start];
    let furthest: Obstacle | undefined;
    for (let trials = start.length + SPARE_TRIALS; ; trials--) {
      const [values] = open.splice(-1);
      const obstacle = inspect(new HeldLogic(this.design.circuit, values), values);
      if (!obstacle) return values;
      if (!furthest || obstacle.progress >= furthest.progress) furthest = obstacle;
      for (const way of obstacle.ways.filter((each) => fits(each, values)).reverse()) {
        const next = values.slice();
        for (const value of way) next[value >> 1] = value & 1;
        open.push(next);
      }
      if (open.length === 0 || trials === 0) return furthest;
    }
  }

  /** A flip-flop that is no shift stage: the one that leaves the fewest choices. */
  private stage(logic: HeldLogic, values: Uint8Array): Obstacle | undefined {
    const { circuit } = this.design;
    const taken = new Set<number>();
    const members = new Set(this.members);
    const keyOf = ({ flop, input }: Stage) => (flop === NONE ? input : circuit.inputCount + flop);
    let worst: Omit<Obstacle, 'progress'> | undefined;
    for (const flop of this.members) {
      const source = logic.source(flop);
      const literal = endpointLiteral(circuit, flop);
      if (!source || values[source.input] === PULSE) {
        const isOpen = logic.reduce(literal) === NONE;
        const ways = isOpen ? this.settings.toCopy(literal).filter((way) => fits(way, values)) : [];
        const problem = 'does not simply take one cell or input, under any input values that were tried';
        if (!worst || ways.length < worst.ways.length) worst = { flop, ways, problem };
      } else if (source.flop !== NONE && !members.has(source.flop)) {
        worst = { flop, ways: [], problem: 'shifts from a flip-flop without scan' };
      } else if (taken.has(keyOf(source))) {
        worst = { flop, ways: [], problem: 'shifts from the same cell or input as another' };
      } else taken.add(keyOf(source));
    }
    worst?.ways.sort((a, b) => this.votesFor(b) - this.votesFor(a));
    return worst && { ...worst, progress: taken.size };
  }

  /** For each flip-flop that no other follows, the output that shows it, or NONE. */
  private scanOuts(logic: HeldLogic): Map<number, number> {
    const { circuit, outputs } = this.design;
    const tails = new Map(this.members.map((flop) => [flop, NONE]));
    for (const flop of this.members) tails.delete(logic.source(flop)?.flop ?? NONE);
    // Of equals the last is taken, since scan insertion adds its ports after the design's own.
    const rank = (port: number) => (port === NONE ? -1 : Number(SCAN_OUT_NAME.test(outputs[port].name)));
    for (const port of outputs.keys()) {
      const flop = logic.source(circuit.flopCount + port)?.flop ?? NONE;
      const known = tails.get(flop);
      if (known !== undefined && rank(port) >= rank(known)) tails.set(flop, port);
    }
    return tails;
  }

  /** A flip-flop whose value reaches no output, once all are shift stages. */
  private end(logic: HeldLogic): Obstacle | undefined {
    const { circuit, outputs } = this.design;
    const unseen = new Set(this.members);
    const progress = () => 2 * circuit.flopCount - unseen.size;
    for (const [flop, port] of this.scanOuts(logic)) {
      if (port === NONE) {
        const undecided = [...outputs.keys()]
          .map((output) => endpointLiteral(circuit, circuit.flopCount + output))
          .filter((literal) => logic.reduce(literal) === NONE);
        const ways = undecided.flatMap((literal) => this.waysToShow(literal, flop));
        return { flop, ways, problem: 'ends a chain, but no output shows it', progress: progress() };
      }
      for (const member of traceChain(circuit, logic, port).flops) unseen.delete(member);
    }
    for (const flop of unseen) return { flop, ways: [], problem: 'shifts in a closed ring', progress: progress() };
    return undefined;
  }

  private waysToShow(literal: number, flop: number): Setting[] {
    const { circuit } = this.design;
    const state = 1 + circuit.inputCount + flop;
    return this.settings.toCopy(literal).filter((way) => this.settings.sourceUnder(literal, way) === state);
  }

  private reset(logic: HeldLogic, flops: number[]): Obstacle | undefined {
    const { flopForced, flopCount } = this.design.circuit;
    const flop = flops.find((member) => !logic.isReleased(member));
    if (flop === undefined) return undefined;
    const problem = 'has a set or reset that the inputs cannot hold off';
    const ways = logic.reduce(flopForced[flop]) === ONE ? [] : this.settings.toClear(flopForced[flop]);
    return { flop, ways, problem, progress: 2 * flopCount + flop };
  }
}
