import { NONE } from '../design/circuit.ts';
import type { Regions } from '../design/regions.ts';
import { LANES } from './lanes.ts';
import type { Simulator } from './simulator.ts';

/** The kernel sums in bytes, so a heavier element is entered in parts. */
const HEAVIEST = 255;

/** Each region's WSA in every lane of a simulator's last run. An unknown element counts as toggling, except in `certain` figures. */
export class Activity {
  /** For each region, the WSA of cells that the circuit leaves out, where it is a part of a design. */
  readonly background: Int32Array;
  private readonly simulator: Simulator;
  private readonly everyRegion: Int32Array;
  private readonly elements: number;
  private readonly firstElement: number;
  private readonly rows: number;
  private readonly certainRows: number;
  private hasUnknown = false;
  private readonly list: number;
  private readonly total: number;

  constructor(simulator: Simulator, { capacity, gateRegion, gateWeight }: Regions) {
    const { machine, circuit } = simulator;
    const { pulsing } = circuit.clocking;
    const entries = (gate: number) => (gateRegion[gate] === NONE ? 0 : Math.ceil(gateWeight[gate] / HEAVIEST));
    const ends = new Int32Array(capacity.length + 1);
    for (let gate = 0; gate < gateRegion.length; gate++) ends[gateRegion[gate] + 1] += entries(gate);
    for (let region = 0; region < capacity.length; region++) ends[region + 1] += ends[region];
    this.simulator = simulator;
    this.everyRegion = Int32Array.from(capacity.keys());
    this.firstElement = machine.store(ends);
    this.elements = machine.reserve(2 * ends[capacity.length]);
    const { ints } = machine;
    for (let gate = 0; gate < gateRegion.length; gate++) {
      for (let part = 0; part < entries(gate); part++) {
        const at = this.elements / 4 + 2 * ends[gateRegion[gate]]++;
        ints[at] = pulsing[gate] === NONE ? circuit.gates.literal[gate] : ~pulsing[gate];
        ints[at + 1] = Math.min(gateWeight[gate] - HEAVIEST * part, HEAVIEST);
      }
    }
    this.background = new Int32Array(capacity.length);
    this.rows = machine.reserve(LANES * capacity.length);
    this.certainRows = machine.reserve(LANES * capacity.length);
    this.list = machine.reserve(capacity.length);
    this.total = machine.reserve(LANES);
  }

  /** Measures some regions, or all. The others keep what they had. */
  measure(regions: ArrayLike<number> = this.everyRegion): void {
    const { machine, before, after, used } = this.simulator;
    machine.ints.set(regions, this.list / 4);
    const sum = (rows: number, certain: number) =>
      machine.kernels.sumActivity(
        before,
        after,
        this.elements,
        this.firstElement,
        this.list,
        regions.length,
        rows,
        used,
        certain,
      );
    this.hasUnknown = sum(this.rows, 0) !== 0;
    if (this.hasUnknown) sum(this.certainRows, 1);
  }

  /** `certain` figures hold only for the regions that were measured last. */
  private rowsFor(certain: boolean): number {
    return certain && this.hasUnknown ? this.certainRows : this.rows;
  }

  /** The WSA that an area surely has in one lane. */
  certainWsa(area: Iterable<number>, lane: number): number {
    const { ints } = this.simulator.machine;
    let sum = 0;
    for (const region of area) sum += ints[this.rowsFor(true) / 4 + LANES * region + lane] + this.background[region];
    return sum;
  }

  wsaOf(region: number, lane: number): number {
    return this.simulator.machine.ints[this.rows / 4 + LANES * region + lane] + this.background[region];
  }

  /** Copies one lane's WSA, region by region. */
  read(lane: number, wsa: Int32Array): void {
    for (let region = 0; region < wsa.length; region++) wsa[region] = this.wsaOf(region, lane);
  }

  /** The WSA of an area in each lane. Valid until the next call. */
  sum(area: ArrayLike<number>, certain = false): Int32Array {
    const { ints, kernels } = this.simulator.machine;
    ints.set(area, this.list / 4);
    let background = 0;
    for (let i = 0; i < area.length; i++) background += this.background[area[i]];
    kernels.sumRows(this.rowsFor(certain), this.list, area.length, background, this.total);
    return ints.subarray(this.total / 4, this.total / 4 + LANES);
  }
}
