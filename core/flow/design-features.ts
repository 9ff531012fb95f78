import { endpointName, NONE } from '../design/circuit.ts';
import { counted, type Diagnostic, listSome, warning } from '../diagnostics/diagnostic.ts';
import { PatternCode } from '../patterns/codes.ts';
import type { Loaded } from './load.ts';
import type { DesignFeature } from './summary.ts';
import type { Settings } from './settings.ts';

const MOST_NAMED = 3;

/** What a design has beyond logic cells and scan flip-flops on plain clocks. */
export function listFeatures({ design, model: { binding }, test }: Loaded): DesignFeature[] {
  const { netlist, circuit, special, inputs } = design;
  const { clocking } = circuit;
  const instances = (list: number[]) => list.map((instance) => netlist.instanceNames[instance]);
  const flops = (wanted: (flop: number) => boolean) =>
    [...design.flopInstance.keys()].filter(wanted).map((flop) => endpointName(design, flop));
  const given = new Set(binding.input);
  const read = new Set(given.size < inputs.length ? circuit.gates.arcFrom.filter((gate) => gate < inputs.length) : []);
  const masks = new Set(binding.compression?.masks.map(({ flop }) => flop));
  const all: [DesignFeature['kind'], string[]][] = [
    ['clock domain', clocking.clocks.length > 1 ? Array.from(clocking.clocks, (input) => inputs[input].name) : []],
    ['clock gate', instances(special.clockGates)],
    ['falling-edge flip-flop', flops((flop) => clocking.trails[flop] === 1)],
    ['latch cell', instances(special.latches)],
    ['three-state driver', instances(special.threeStates)],
    ['black-box cell', instances(special.blackBoxes)],
    ['non-scan flip-flop', flops((flop) => binding.endpointPlace[flop] === NONE && !masks.has(flop))],
    [
      'undriven input',
      test.patterns.count > 0 ? inputs.filter((_, at) => read.has(at) && !given.has(at)).map(({ name }) => name) : [],
    ],
  ];
  return all
    .filter(([, names]) => names.length > 0)
    .map(([kind, names]) => ({ kind, count: names.length, examples: listSome(names, MOST_NAMED) }));
}

export const featureText = ({ kind, count, examples }: DesignFeature) => `${counted(count, kind)} (${examples})`;

export function featureNotices(loaded: Loaded, { countGatedClocks }: Settings): Diagnostic[] {
  const features = listFeatures(loaded);
  const of = (...kinds: DesignFeature['kind'][]) =>
    features.filter(({ kind }) => kinds.includes(kind)).map(featureText);
  const at = { file: loaded.design.netlist.file };
  const notices: Diagnostic[] = [];
  const sources = of('black-box cell', 'non-scan flip-flop', 'undriven input', 'three-state driver', 'latch cell');
  if (sources.length > 0) {
    const message = `unknown values can come from ${sources.join(', ')}; an unknown net counts as switching`;
    notices.push(
      warning(PatternCode.unknownSources, message, 'Bypass them in test mode to have fewer endpoints masked.', at),
    );
  }
  const [gates] = of('clock gate');
  if (gates && !countGatedClocks) {
    const message = `the design has ${gates}, and the switching of the clock trees behind is not counted`;
    notices.push(warning(PatternCode.gatedClocks, message, 'Count it with --count-gated-clocks.', at));
  }
  return notices;
}
