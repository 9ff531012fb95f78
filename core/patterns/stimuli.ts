import { type Circuit, type Design, NONE } from '../design/circuit.ts';
import { fail } from '../diagnostics/diagnostic.ts';
import type { Binding } from './binding.ts';
import { PatternCode } from './codes.ts';
import type { ScanTest } from './pattern-set.ts';
import { CARRIED, type Pattern, PULSE, scanCellCount, UNKNOWN, WRITABLE } from './pattern.ts';

/** The pattern with a value from `choose` in each N bit that its data gives. */
export function fillUnknown(pattern: Pattern, inputCount: number, choose: () => number): Pattern {
  const { access } = pattern.shape;
  const stimulus = pattern.stimulus.slice();
  for (let bit = 0; bit < stimulus.length; bit++) {
    if (access[bit] === CARRIED) stimulus[bit] = stimulus[bit - inputCount];
    else if (access[bit] === WRITABLE && stimulus[bit] === UNKNOWN) stimulus[bit] = choose();
  }
  return { ...pattern, stimulus };
}

/** The N bits that patterns leave for the tester to choose. */
export function countUnspecified(patterns: Iterable<Pattern>): number {
  let count = 0;
  for (const { stimulus, shape } of patterns) {
    for (let bit = 0; bit < stimulus.length; bit++)
      if (stimulus[bit] === UNKNOWN && shape.access[bit] === WRITABLE) count++;
  }
  return count;
}

export function countCompared({ response }: Pattern): number {
  let count = 0;
  for (let bit = 0; bit < response.length; bit++) count += Number(response[bit] !== UNKNOWN);
  return count;
}

export function countDifferences(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let bit = 0; bit < a.length; bit++) if (a[bit] !== b[bit]) count++;
  return count;
}

/** The resting level of each input that a file pulses, by name. */
export function pulsedInputs({ protocol, patterns }: ScanTest): Map<string, number> {
  const { inputs, shiftInputs } = protocol;
  const pulsed = shiftInputs.map((value) => Number(value === PULSE));
  const cells = scanCellCount(protocol);
  for (const { stimulus } of patterns) {
    for (let bit = stimulus.indexOf(PULSE); bit >= 0; bit = stimulus.indexOf(PULSE, bit + 1))
      pulsed[(bit - cells) % inputs.length] = 1;
  }
  return new Map(inputs.flatMap(({ name }, signal) => (pulsed[signal] ? [[name, protocol.idle?.[signal] ?? 0]] : [])));
}

/** 1 for each gate that leads to a next state. */
function gatesFeedingFlops({ gates, flopCount }: Circuit): Uint8Array {
  const feeds = new Uint8Array(gates.count).fill(1, gates.firstEndpoint, gates.firstEndpoint + flopCount);
  for (let gate = gates.count - 1; gate >= 0; gate--) {
    for (let arc = gates.firstArc[gate]; feeds[gate] && arc < gates.firstArc[gate + 1]; arc++)
      feeds[gates.arcFrom[arc]] = 1;
  }
  return feeds;
}

/** Simulation knows clocks that rest or pulse, and pulsed sets and resets, but no pulse that flip-flops take as data. */
export function checkClocking({ circuit, inputs }: Design, binding: Binding, { protocol, patterns }: ScanTest): void {
  const { idle, pulse } = circuit.clocking;
  const clocks = new Set(circuit.clocking.clocks);
  const isData = gatesFeedingFlops(circuit);
  const { flop, input, shiftInputs } = binding;
  for (let index = 0; index < patterns.count; index++) {
    const { stimulus } = patterns.get(index);
    for (let bit = flop.length; bit < stimulus.length; bit++) {
      const signal = (bit - flop.length) % input.length;
      const port = input[signal];
      const refuse = (what: string, remedy: string) => {
        const at = { file: protocol.file, line: protocol.inputs[signal].line };
        fail(PatternCode.unsupportedClocking, `pattern ${index} ${what}, which Launchsafe cannot model`, remedy, at);
      };
      if (clocks.has(port)) {
        const level = shiftInputs[port] < UNKNOWN ? shiftInputs[port] : idle[port];
        if (stimulus[bit] === level || (stimulus[bit] === PULSE && level === idle[port])) continue;
        refuse(
          `leaves clock ${inputs[port].name} ${level ? 'low' : 'high'} or undriven`,
          `In each capture cycle, pulse it or hold it at ${level}.`,
        );
      } else if (stimulus[bit] === PULSE && (isData[port] || pulse[port] === NONE)) {
        refuse(`pulses ${inputs[port].name}, an input that clocks no flip-flop`, 'Sign off such patterns separately.');
      }
    }
  }
}
