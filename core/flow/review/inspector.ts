import { endpointName } from '../../design/circuit.ts';
import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import type { PatternSet } from '../../patterns/pattern-set.ts';
import { type Pattern, UNKNOWN } from '../../patterns/pattern.ts';
import { Trial } from '../../repair/trial.ts';
import { findInputHabits, findVariables, type InputHabits } from '../../repair/variables.ts';
import { findFreeVariables } from '../../repair/x-identification.ts';
import { Engine } from '../../safety/engine.ts';
import { judgeBlock } from '../../safety/judge-block.ts';
import { allFaults } from '../../sim/fault-list.ts';
import { inBlocks } from '../../sim/lanes.ts';
import { detectedAmong, missedAmong } from '../detection.ts';
import { fillInput, indicesOf, withRiskyMasked } from '../evaluate.ts';
import { type Loaded, SILENT } from '../load.ts';
import { readExport } from '../transforms.ts';
import { detectingIndices, loadRun } from './load-run.ts';
import { describePath, type Route, traceRoute } from './path-detail.ts';
import { sweepLimits } from './sweep.ts';
import { type PatternTiming, TimingReview } from './timing-detail.ts';
import type {
  BitDetail,
  BitNames,
  BitRole,
  NetMatch,
  PatternDetail,
  PatternStages,
  RunFiles,
  StageDetail,
  Sweep,
} from './types.ts';

const spell = (bits: Uint8Array) => Array.from(bits, (value) => '01NP'[value]).join('');

/** Works out, on demand, the detail of a finished run that would be too much to store. It computes, so give it a process. */
export class Inspector {
  private readonly loaded: Loaded;
  private readonly engine: Engine;
  private readonly habits: InputHabits;
  private readonly before: PatternSet;
  private readonly after?: PatternSet;
  private readonly generation: RunFiles['generation'];
  private readonly settings: RunFiles['settings'];
  private readonly renumbered: boolean;
  private safeSet?: PatternSet;
  private timingReview?: TimingReview;

  constructor(run: RunFiles) {
    const { settings, exported } = run;
    this.generation = run.generation;
    this.settings = settings;
    this.renumbered = run.renumbered ?? false;
    this.loaded = loadRun(run, SILENT);
    this.engine = new Engine(this.loaded.model);
    this.habits = findInputHabits(this.loaded.test.patterns, this.loaded.model.binding);
    this.before = fillInput(this.loaded, settings);
    this.after = exported === undefined ? undefined : readExport(this.loaded, exported).patterns;
  }

  bitNames(): BitNames {
    const { design, model, test } = this.loaded;
    const cells = Array.from(model.binding.flop, (flop) => endpointName(design, flop));
    return {
      chains: test.protocol.chains.map(({ name, length }) => ({ name, cells: cells.splice(0, length) })),
      inputs: test.protocol.inputs.map(({ name }) => name),
    };
  }

  pattern(index: number, clockBits: readonly number[] = []): PatternDetail {
    return { ...this.stages(index), bits: this.bitDetail(index, clockBits) };
  }

  /** The quick part of `pattern`: it simulates no faults. */
  stages(index: number): PatternStages {
    const { before, after } = this.versions(index);
    return {
      index,
      cycles: (this.after ?? this.before).shape(index).cycles,
      before: before && this.stage(before),
      after: after && this.stage(after),
    };
  }

  /** `clockBits` is that field of the pattern's result. */
  bitDetail(index: number, clockBits: readonly number[]): BitDetail {
    const { before, after } = this.versions(index);
    return this.bits(index, before, after, new Set(clockBits));
  }

  /** A launch in time, under the droop model. `endpoint` names the one whose path's waveforms are wanted. */
  timing(index: number, stage: 'before' | 'after', endpoint?: string): PatternTiming {
    const pattern = this.versions(index)[stage];
    if (!pattern || pattern.shape.cycles < 2) {
      fail(
        FileCode.usage,
        `pattern ${index} has no launch ${stage} the run`,
        'Choose an at-speed pattern of that stage.',
      );
    }
    return (this.timingReview ??= new TimingReview(this.loaded, this.settings)).describe(pattern, endpoint);
  }

  sweep(stage: 'before' | 'after'): Sweep {
    return sweepLimits(this.engine, (stage === 'after' && this.after) || this.before);
  }

  /** Nets whose names hold `text`, in any case; an exact match first. */
  findNets(text: string, most = 20): NetMatch[] {
    const { netlist, gateNet, gateInstance } = this.loaded.design;
    const wanted = text.toLowerCase();
    const nameOf = (gate: number) => netlist.netNames[gateNet[gate]]?.toLowerCase();
    const gates = [...gateNet.keys()].filter((gate) => nameOf(gate)?.includes(wanted));
    gates.sort((a, b) => Number(nameOf(b) === wanted) - Number(nameOf(a) === wanted));
    const matches = new Map<number, NetMatch>();
    for (const gate of gates.slice(0, most)) {
      matches.set(gateNet[gate], { net: netlist.netNames[gateNet[gate]], driver: gateInstance[gate], loads: [] });
    }
    netlist.instanceNames.forEach((_, instance) => {
      for (let pin = netlist.firstPin[instance]; pin < netlist.firstPin[instance + 1]; pin++) {
        const match = matches.get(netlist.pinNets[pin]);
        if (match && match.driver !== instance && match.loads.at(-1) !== instance) match.loads.push(instance);
      }
    });
    return [...matches.values()];
  }

  private versions(index: number): { before?: Pattern; after?: Pattern } {
    const { count } = this.after ?? this.before;
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      fail(FileCode.usage, `there is no pattern ${index}`, `Give a number from 0 to ${count - 1}.`);
    }
    const isInput = !this.generation && !this.renumbered && index < this.before.count;
    return { before: isInput ? this.before.get(index) : undefined, after: this.after?.get(index) };
  }

  private stage(pattern: Pattern): StageDetail {
    const { loaded, engine } = this;
    const routes = new Map<Int32Array, Route>();
    const { patterns, wsaPeak } = judgeBlock(engine, [pattern], (long) =>
      routes.set(long.gates, traceRoute(loaded, engine.judge, long)),
    );
    const paths = patterns[0].endpoints.flatMap((long) => {
      const route = routes.get(long.gates);
      return route ? [describePath(loaded, route, pattern, long)] : [];
    });
    return { regionWsa: [...wsaPeak], paths: paths.sort((a, b) => b.load - a.load) };
  }

  /** The latest patterns, comparing only safe endpoints. */
  private safePatterns(): PatternSet {
    const patterns = this.after ?? this.before;
    const judged = (block: number[]) =>
      judgeBlock(
        this.engine,
        block.map((index) => patterns.get(index)),
      ).patterns;
    if (this.after && this.generation?.safety !== 'off') return this.after;
    return (this.safeSet ??= withRiskyMasked(this.loaded, {
      patterns,
      verdicts: inBlocks(indicesOf(patterns)).flatMap(judged),
    }));
  }

  private essentialFaults(index: number): Int32Array {
    const patterns = this.safePatterns();
    const { faults, model } = this.engine;
    const all = allFaults(model.circuit);
    const own = detectedAmong(all, faults.firstDetections(patterns, [index], all));
    const others = detectingIndices(this.loaded, patterns).filter((other) => other !== index);
    return missedAmong(own, faults.firstDetections(patterns, others, own));
  }

  private bits(
    index: number,
    before: Pattern | undefined,
    after: Pattern | undefined,
    clockBits: Set<number>,
  ): BitDetail {
    const pattern = this.safePatterns().get(index);
    const { stimulus } = pattern;
    const roles = new Array<BitRole>(stimulus.length).fill('fixed');
    const detects = detectingIndices(this.loaded, this.safePatterns()).includes(index);
    const faults = detects ? this.essentialFaults(index) : new Int32Array();
    if (detects) {
      const variables = findVariables(pattern, this.engine.model.binding, this.habits);
      const trial = new Trial(this.engine, { pattern, first: stimulus, faults, targets: [] }, variables);
      const free = new Set(findFreeVariables(trial, [...variables.keys()], []));
      variables.forEach((bits, variable) =>
        bits.forEach((bit) => (roles[bit] = free.has(variable) ? 'free' : 'detection')),
      );
    }
    before?.stimulus.forEach((value, bit) => {
      if (value !== stimulus[bit]) roles[bit] = clockBits.has(bit) ? 'clock' : 'rescue';
    });
    const blank = spell(stimulus.map(() => UNKNOWN));
    return {
      input: before ? spell(this.loaded.test.patterns.get(index).stimulus) : blank,
      before: before ? spell(before.stimulus) : blank,
      after: after && spell(after.stimulus),
      roles,
      essentialFaults: faults.length,
    };
  }
}
