// Launch-on-capture transition patterns, chosen from seeded random ones by fault simulation.
import type { Design } from '../../core/design/circuit.ts';
import { bindProtocol } from '../../core/patterns/binding.ts';
import { ONE, type Pattern, PULSE, UNKNOWN, ZERO } from '../../core/patterns/pattern.ts';
import type { NewPattern, NewScanTest } from '../../core/patterns/stil/write.ts';
import { Random } from '../../core/platform/random.ts';
import { allFaults } from '../../core/sim/fault-list.ts';
import { FaultSimulator } from '../../core/sim/fault-simulator.ts';
import { hasLane, LANES, WORDS } from '../../core/sim/lanes.ts';
import { Simulator } from '../../core/sim/simulator.ts';
import type { Chain } from './layout.ts';
import { CLOCK, CLOCKS, type Module, MONITOR_CLOCK, RESET, SCAN_ENABLE } from './module.ts';

const SEED = 1;
const AT_SPEED_PATTERNS = 200;
const CANDIDATE_BLOCKS = 2000;
/** One pattern in this many keeps N in the words that its new detections do not need. */
const RELAXED_EVERY = 3;
/** One candidate in this many pulses the monitor's clock too. */
const MONITORED_EVERY = 24;
/** The chance of a 1, drawn anew for each word: long carries need more ones, or fewer, than a fair coin gives. */
const WORD_WEIGHTS = [0.5, 0.5, 0.5, 0.8, 0.2];
/** The filter mostly runs. */
const INPUT_WEIGHTS: Record<string, number> = { in_valid: 0.9, coef_load: 0.1 };
const IN_SHIFT: Record<string, number> = { [CLOCK]: PULSE, [MONITOR_CLOCK]: PULSE, [RESET]: ONE, [SCAN_ENABLE]: ONE };
const HELD: Record<string, number> = { [RESET]: ONE, [SCAN_ENABLE]: ZERO };
const IN_CAPTURE: Record<string, number> = { ...HELD, [CLOCK]: PULSE, [MONITOR_CLOCK]: ZERO };

type Setup = Omit<NewScanTest, 'patterns'>;

function describeTest({ name, inputs, outputs }: Module, chains: Chain[]): Setup {
  const levels = (values: Record<string, number>) => Uint8Array.from(inputs, (input) => values[input] ?? UNKNOWN);
  return {
    design: name,
    inputs,
    outputs,
    chains: chains.map(({ scanIn, scanOut, flops }, at) => ({
      name: `chain${at}`,
      scanIn: inputs.indexOf(scanIn),
      scanOut: outputs.indexOf(scanOut),
      cells: flops.map((flop) => `${name}.${flop.name}.SI`),
    })),
    shiftInputs: levels(IN_SHIFT),
    heldInputs: levels(HELD),
    clocks: CLOCKS.map((clock) => inputs.indexOf(clock)),
  };
}

function simulatorFor(design: Design, { inputs, outputs, chains, shiftInputs }: Setup): Simulator {
  const signals = (names: string[]) => names.map((name) => ({ name, line: 0 }));
  const binding = bindProtocol(design, {
    file: 'demo.stil',
    inputs: signals(inputs),
    outputs: signals(outputs),
    chains: chains.map((chain) => ({ ...chain, length: chain.cells.length, line: 0 })),
    shiftInputs,
    digest: '',
  });
  return new Simulator(design.circuit, binding);
}

class Generator {
  private readonly random = new Random(SEED);
  private readonly setup: Setup;
  private readonly simulator: Simulator;
  private readonly faults: FaultSimulator;
  private readonly cellCount: number;
  /** The stimulus bits of each register and input bus, over both cycles. */
  private readonly words: Map<string, number[]>;

  constructor(design: Design, setup: Setup) {
    this.setup = setup;
    this.simulator = simulatorFor(design, setup);
    this.faults = new FaultSimulator(this.simulator, 'transition');
    const cells = setup.chains.flatMap((chain) => chain.cells);
    const names = [...cells, ...setup.inputs, ...setup.inputs];
    this.cellCount = cells.length;
    this.words = Map.groupBy(names.keys(), (bit) => names[bit].replace(/_\d+\.SI$|\[\d+\]$/, ''));
  }

  /** Simulates stimuli side by side, observing everything. */
  private simulate(stimuli: Uint8Array[], cycles: number): void {
    const response = new Uint8Array(this.cellCount + cycles * this.setup.outputs.length);
    const shape = { cycles, access: new Uint8Array(), strobed: new Uint8Array(), signature: '', appendable: false };
    const block = stimuli.map((stimulus): Pattern => ({ shape, stimulus, response }));
    this.simulator.simulate(block);
    this.faults.observeCompared(block);
  }

  /** Outputs are strobed in the last cycle only. */
  private withResponse(stimulus: Uint8Array, cycles: number): NewPattern {
    this.simulate([stimulus], cycles);
    const response = this.simulator.response(0, cycles).fill(UNKNOWN, this.cellCount, -this.setup.outputs.length);
    return { cycles, stimulus, response };
  }

  private candidate(): Uint8Array {
    const { random } = this;
    const stimulus = new Uint8Array(this.cellCount + 2 * this.setup.inputs.length);
    const given = random.below(MONITORED_EVERY) === 0 ? { ...IN_CAPTURE, [MONITOR_CLOCK]: PULSE } : IN_CAPTURE;
    for (const [name, bits] of this.words) {
      const weight = INPUT_WEIGHTS[name] ?? random.pick(WORD_WEIGHTS);
      for (const bit of bits) stimulus[bit] = given[name] ?? Number(random.fraction() < weight);
    }
    return stimulus;
  }

  /** For each stimulus, those of `faults` that it detects. */
  private detections(stimuli: Uint8Array[], faults: number[]): number[][] {
    this.simulate(stimuli, 2);
    const lanes = this.faults.detect(faults);
    return stimuli.map((_, lane) => faults.filter((_, at) => hasLane(lanes, WORDS * at, lane)));
  }

  private relax(stimulus: Uint8Array, needed: number[]): Uint8Array {
    let relaxed = stimulus;
    for (const [name, bits] of this.words) {
      if (name in IN_CAPTURE) continue;
      const trial = relaxed.slice();
      for (const bit of bits) trial[bit] = UNKNOWN;
      if (this.detections([trial], needed)[0].length === needed.length) relaxed = trial;
    }
    return relaxed;
  }

  /** 0011 repeated through every chain, and no capture pulse. */
  chainTest(): NewPattern {
    const load = Array.from({ length: this.cellCount }, (_, bit) => (bit >> 1) & 1);
    return this.withResponse(Uint8Array.from([...load, ...this.setup.inputs.map((name) => HELD[name] ?? ZERO)]), 1);
  }

  /** Keeps each candidate that detects a fault which no earlier one did. */
  atSpeed(): NewPattern[] {
    const open = new Set(allFaults(this.simulator.circuit));
    const kept: NewPattern[] = [];
    for (let block = 0; block < CANDIDATE_BLOCKS && kept.length < AT_SPEED_PATTERNS; block++) {
      const stimuli = Array.from({ length: LANES }, () => this.candidate());
      this.detections(stimuli, [...open]).forEach((detected, lane) => {
        const fresh = detected.filter((fault) => open.delete(fault));
        if (fresh.length === 0) return;
        const relaxes = (kept.length + 1) % RELAXED_EVERY === 0;
        kept.push(this.withResponse(relaxes ? this.relax(stimuli[lane], fresh) : stimuli[lane], 2));
      });
    }
    return kept.slice(0, AT_SPEED_PATTERNS);
  }
}

export function makeScanTest(module: Module, chains: Chain[], design: Design): NewScanTest {
  const setup = describeTest(module, chains);
  const generator = new Generator(design, setup);
  return { ...setup, patterns: [generator.chainTest(), ...generator.atSpeed()] };
}
