import { counted, listSome } from '../../diagnostics/diagnostic.ts';
import { lengthText } from '../../flow/notices.ts';
import type { DesignSummary } from '../../flow/summary.ts';
import { compressionText } from '../../project/wording.ts';
import { cellText, facts, table } from '../blocks.ts';
import { pick, type SectionDefinition } from '../section.ts';

const UNNAMED = [
  'cells',
  'flipFlops',
  'inputs',
  'outputs',
  'atSpeedPatterns',
  'placement',
  'delays',
  'longestPath',
  'longThreshold',
  'arcs',
  'unannotatedArcs',
  'wires',
  'unannotatedWires',
] as const;
const MOST_CLOCKS_NAMED = 8;
const MOST_CHAINS_SHOWN = 8;

interface Design extends Pick<DesignSummary, (typeof UNNAMED)[number] | 'compression'> {
  name: string | null;
  clocks: string[] | null;
  features: string[];
  chains: { number: number; name: string | null; length: number }[];
}

export const lengthUnit = ({ delays }: DesignSummary) => (delays !== 'unit' ? 'ps' : 'cells');

function delaysText({ delays, arcs, unannotatedArcs, wires, unannotatedWires }: Design): string {
  if (delays === 'unit') return 'Unit delays: each logic cell counts 1';
  const [timedArcs, timedWires] = [arcs - unannotatedArcs, wires - unannotatedWires].map(cellText);
  return `From ${delays === 'sdf' ? 'SDF' : 'Liberty tables'}: ${timedArcs} of ${counted(arcs, 'cell arc')}, ${timedWires} of ${counted(wires, 'wire')}`;
}

export const design: SectionDefinition<Design> = {
  title: 'Design',
  read: ({ run: { summary } }) => ({
    ...pick(summary.design, ['name', 'clocks', ...UNNAMED]),
    ...(summary.design.compression && { compression: summary.design.compression }),
    features: (summary.design.features ?? []).map(({ count, kind }) => counted(count, kind)),
    chains: summary.design.chains.map(({ name, length }, index) => ({ number: index + 1, name, length })),
  }),
  redact: (data) => ({
    name: null,
    clocks: null,
    features: data.features,
    ...pick(data, UNNAMED),
    ...(data.compression && { compression: data.compression }),
    chains: data.chains.map(({ number, length }) => ({ number, name: null, length })),
  }),
  present: (data) => [
    facts([
      ['Name', data.name],
      ['Size', `${counted(data.cells, 'cell')}, of them ${counted(data.flipFlops, 'flip-flop')}`],
      ['Ports', `${counted(data.inputs, 'input')}, ${counted(data.outputs, 'output')}`],
      ['Clocks', data.clocks && listSome(data.clocks, MOST_CLOCKS_NAMED)],
      ['Also has', data.features.length > 0 ? data.features.join(', ') : null],
      ['Scan chains', data.chains.length],
      ['Compression', data.compression ? compressionText(data.compression) : null],
      ['At-speed patterns', data.atSpeedPatterns],
      ['Placement', data.placement === 'def' ? 'From DEF' : 'Estimated: no DEF was given, so regions are approximate'],
      ['Delays', delaysText(data)],
      ['Longest structural path', lengthText(data.longestPath, data)],
      ['A path is long above', lengthText(data.longThreshold, data)],
    ]),
    ...table(
      'Chains',
      data.chains,
      [
        ['Chain', ({ number }) => `#${number}`, 'code'],
        ['Name', ({ name }) => name, 'code'],
        ['Length', ({ length }) => length],
      ],
      MOST_CHAINS_SHOWN,
    ),
  ],
};
