// What the form for a new run offers. A setting or a kind of run is one entry here.
import {
  GENERATION_HELP,
  type GenerateSettings,
  type RequestOf,
  type ResponseOf,
  type Settings,
  type Setup,
} from '../../../core/service/api/index.ts';

type Info = ResponseOf<'app.info'>;
export type RunKind = RequestOf<'jobs.run'>['kind'];

export type Field = {
  title: string;
  help: string;
  /** It is about input patterns, so generation has no use for it. */ inputOnly?: true;
  /** Only generation has a use for it. */ generationOnly?: true;
} &
  /** With `absent`, which says what then happens, it may be left empty. */
  (
    | { type: 'number'; min: number; max?: number; step?: number; absent?: string }
    | { type: 'words' }
    /** A list whose entries may hold spaces. */
    | { type: 'lines' }
    | { type: 'option'; options: string[] }
    | { type: 'switch' }
    /** Left empty, the setting is absent. */
    | { type: 'name' }
    /** The chosen entry's description completes `help`. A setting that is left out means the first. */
    | { type: 'choice'; choices: (info: Info) => Info['metrics'] }
  );

const PICOSECONDS = { type: 'number', min: 0, absent: 'none' } as const;
const FRACTION = { type: 'number', min: 0, max: 1, step: 0.001 } as const;

const published = (step: keyof Info['methods'], title: string, absent: string): Field => ({
  type: 'choice',
  inputOnly: true,
  title,
  help: 'A published method in place of the default rescue:',
  choices: ({ methods }) => [{ name: '', description: absent }, ...methods[step]],
});

export const FIELDS: Partial<Record<keyof Settings, Field>> = {
  alpha: {
    ...FRACTION,
    title: 'Alpha',
    help: 'The share of the capacity around a path that may switch. Lower is stricter.',
  },
  long: {
    ...FRACTION,
    title: 'Long',
    help: 'Paths above this share of the longest structural path are judged. Lower is stricter.',
  },
  longTime: { ...PICOSECONDS, title: 'Long above (ps)', help: 'If given, a length in place of the share.' },
  longSlack: { ...PICOSECONDS, title: 'Long under slack (ps)', help: 'If given, a slack in place of the share.' },
  delays: { type: 'choice', title: 'Delay source', help: 'Lengths come from', choices: ({ delays }) => delays },
  exceptions: { type: 'choice', title: 'Exceptions', help: 'With an SDC,', choices: ({ exceptions }) => exceptions },
  regions: { type: 'choice', title: 'Region kind', help: 'Regions are', choices: ({ regions }) => regions },
  radius: {
    type: 'number',
    min: 0.001,
    step: 0.001,
    absent: 'automatic',
    title: 'Radius (µm)',
    help: 'Only for that kind.',
  },
  regionCells: {
    type: 'number',
    min: 1,
    title: 'Region cells',
    help: 'The mean number of cells in a tile of the die.',
  },
  metric: { type: 'choice', title: 'Metric', help: 'Judges the', choices: ({ metrics }) => metrics },
  effort: { type: 'choice', title: 'Effort', help: 'How hard a run tries:', choices: ({ efforts }) => efforts },
  topUp: {
    type: 'switch',
    inputOnly: true,
    title: 'Top-up',
    help: 'Win back the faults that masks cost. May add patterns.',
  },
  compact: {
    type: 'switch',
    inputOnly: true,
    title: 'Compact',
    help: 'Make the patterns again, fewer of them, for the same faults.',
  },
  period: {
    type: 'number',
    min: 1,
    absent: 'automatic',
    title: 'Period (ps)',
    help: 'The test clock’s period, for a slack and for SDQL.',
  },
  fill: { type: 'choice', inputOnly: true, title: 'Fill', help: 'N bits start as', choices: ({ fills }) => fills },
  free: published('free', 'Freeing bits', 'none, or what the chosen refill needs'),
  refill: published('refill', 'Refill', 'none, or JP-fill if bits are freed'),
  rebuild: published('rebuild', 'Rebuild', 'none'),
  keepX: { type: 'switch', inputOnly: true, title: 'Keep X', help: 'Compare nothing that the input left as X.' },
  allCycles: { type: 'switch', title: 'All cycles', help: 'Judge every pair of capture cycles, not only the last.' },
  countGatedClocks: {
    type: 'switch',
    title: 'Count gated clocks',
    help: 'The cells of a gated clock tree count as switching when they pulse.',
  },
  launchOnShift: {
    type: 'switch',
    inputOnly: true,
    title: 'Launch on shift',
    help: 'In patterns of one cycle, the load’s last shift launches.',
  },
  internalClock: {
    type: 'words',
    title: 'Internal clocks',
    help: 'NET=CELL1,CELL2 for each clock made on the chip: the scan cells enable its pulses. Put spaces between clocks.',
  },
  clock: {
    type: 'words',
    generationOnly: true,
    title: 'Clock inputs',
    help: 'Needed only where the netlist leaves doubt. Put spaces between them.',
  },
  top: { type: 'name', title: 'Top module', help: 'Needed only where several modules could be the top.' },
  seed: { type: 'number', min: 0, max: 2 ** 32 - 1, title: 'Seed', help: 'The same seed gives the same result.' },
};

const HELP = GENERATION_HELP;

export const GENERATION_FIELDS: Partial<Record<keyof GenerateSettings, Field>> = {
  faults: { type: 'option', options: ['transition', 'stuck'], title: 'Faults', help: HELP.faults },
  safety: { type: 'option', options: ['on', 'off'], title: 'Safety', help: HELP.safety },
  launch: { type: 'option', options: ['capture', 'shift'], title: 'Launch', help: HELP.launch },
  holdInputs: { type: 'switch', title: 'Hold inputs', help: HELP.holdInputs },
  maskOutputs: { type: 'switch', title: 'Mask outputs', help: HELP.maskOutputs },
  constraints: { type: 'words', title: 'Constraints', help: `${HELP.constraints} Put spaces between them.` },
  guideCompaction: { type: 'switch', title: 'Guide compaction', help: HELP.guideCompaction },
  avoidCaptureConflicts: { type: 'switch', title: 'Avoid capture conflicts', help: HELP.avoidCaptureConflicts },
  chains: { type: 'number', min: 1, absent: 'automatic', title: 'Chains', help: HELP.chains },
  compression: { type: 'name', title: 'Compression', help: HELP.compression },
  chainMasks: { type: 'switch', title: 'Chain masks', help: HELP.chainMasks },
  expanded: { type: 'switch', title: 'Also write expanded', help: HELP.expanded },
  peakWsa: { type: 'number', min: 1, absent: 'none', title: 'Peak WSA', help: HELP.peakWsa },
};

export const RUN_KINDS: { kind: RunKind; title: string; help: string; primary?: true }[] = [
  { kind: 'check', title: 'Check', help: 'only judges the patterns' },
  { kind: 'signoff', title: 'Sign off', help: 'also repairs them and verifies the export', primary: true },
  {
    kind: 'generate',
    title: 'Generate',
    help: 'makes and verifies patterns, inserting scan if need be',
    primary: true,
  },
];

export const isComplete = ({ files, generation }: Setup) => Boolean(files.netlist && (generation ?? files.patterns));
