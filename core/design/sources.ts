import type { Port } from '../formats/verilog/netlist.ts';
import { type CellModel, flopState, type FlopModel, latchState } from './cell-model.ts';
import { NONE, stateLiteral } from './circuit.ts';

export interface Flop {
  instance: number;
  model: FlopModel;
  state: number;
}

/** Numbers the logic graph's sources: inputs, flip-flops, latches, clock edges, the tester's drivers, and the unknown. */
export class Sources {
  readonly inputs: Port[];
  readonly flops: Flop[] = [];
  readonly firstLatchState: number;
  readonly latchCount: number;
  /** For each input; see Clocking. */
  readonly idle: number[];
  readonly pulse: number[];
  readonly driven: number[];
  readonly unknown: number;
  private readonly models: CellModel[];
  /** For each instance, its first flip-flop and its first latch. */
  private readonly firstFlop: Int32Array;
  private readonly firstLatch: Int32Array;

  constructor(inputs: Port[], models: CellModel[], clocks: Map<string, number>) {
    const state = (index: number) => stateLiteral({ inputCount: inputs.length }, index);
    this.inputs = inputs;
    this.models = models;
    this.firstFlop = new Int32Array(models.length);
    this.firstLatch = new Int32Array(models.length);
    let latches = 0;
    for (let instance = 0; instance < models.length; instance++) {
      const cell = models[instance];
      this.firstFlop[instance] = this.flops.length;
      this.firstLatch[instance] = latches;
      latches += cell.latches.length;
      if (cell.flops.length === 0) continue;
      for (const model of cell.flops) this.flops.push({ instance, model, state: state(this.flops.length) });
    }
    this.latchCount = latches;
    this.firstLatchState = state(this.flops.length);
    let next = this.firstLatchState + 2 * latches;
    const take = (count: number) => (next += 2 * count) - 2 * count;
    this.idle = inputs.map(({ name }) => clocks.get(name) ?? 0);
    this.pulse = inputs.map(({ name }) => (clocks.has(name) ? take(2) : NONE));
    this.driven = inputs.map(({ direction }) => (direction === 'inout' ? take(1) : NONE));
    this.unknown = next;
  }

  /** The flip-flop, or the latch, that an internal name of an instance stands for; NONE if it is something else. */
  flopNamed(instance: number, name: string): number {
    const bit = this.models[instance].flops.findIndex((_, each) => flopState(each) === name);
    return bit < 0 ? NONE : this.firstFlop[instance] + bit;
  }

  latchNamed(instance: number, name: string): number {
    const latch = this.models[instance].latches.findIndex((_, each) => latchState(each) === name);
    return latch < 0 ? NONE : this.firstLatch[instance] + latch;
  }

  literalNamed(instance: number, name: string): number {
    const [flop, latch] = [this.flopNamed(instance, name), this.latchNamed(instance, name)];
    return flop !== NONE ? this.flops[flop].state : latch !== NONE ? this.firstLatchState + 2 * latch : this.unknown;
  }
}
