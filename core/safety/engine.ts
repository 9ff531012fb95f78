import { Activity } from '../sim/activity.ts';
import { FaultSimulator } from '../sim/fault-simulator.ts';
import { Machine } from '../sim/machine.ts';
import { Simulator } from '../sim/simulator.ts';
import { Judge } from './judge.ts';
import { LanePaths } from './lane-paths.ts';
import type { Model } from './model.ts';

/** One thread's simulators for a model. Nothing that they keep between uses affects a result. */
export class Engine {
  readonly model: Model;
  readonly simulator: Simulator;
  readonly activity: Activity;
  readonly faults: FaultSimulator;
  /** Scratch: all 0 between uses. */
  readonly gateMarks: Uint8Array;
  private readonly made: { judge?: Judge; quickJudge?: Judge; lanePaths?: LanePaths } = {};

  constructor(model: Model, machine = new Machine()) {
    this.model = model;
    this.simulator = new Simulator(model.circuit, model.binding, machine);
    this.activity = new Activity(this.simulator, model.regions);
    this.faults = new FaultSimulator(this.simulator, model.faultKind);
    this.gateMarks = new Uint8Array(model.circuit.gates.count);
  }

  get judge(): Judge {
    return (this.made.judge ??= new Judge(this.model, this.simulator, this.activity, false));
  }

  /** Looks at long paths only. */
  get quickJudge(): Judge {
    return (this.made.quickJudge ??= new Judge(this.model, this.simulator, this.activity, true));
  }

  /** Making it moves the machine's memory. */
  get lanePaths(): LanePaths {
    return (this.made.lanePaths ??= new LanePaths(this.model, this.simulator));
  }
}
