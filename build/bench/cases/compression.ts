import path from 'node:path';
import { finalFigures } from '../../../core/flow/summary.ts';
import { DEFAULT_SETTINGS } from '../../../core/flow/settings.ts';
import { type Benchmark, chosenCircuits, type Context, showEarly } from '../benchmark.ts';
import { runLaunchsafe } from '../programs.ts';

const CIRCUITS = ['b17', 'b20', 's38417'];
/** Only on request. */
const SMALL = ['s5378', 's9234'];
const STRUCTURES = ['broadcast:4', 'broadcast:8', 'broadcast:16', 'ring:10', 'ring:20', 'ring:40'];
/** The share of the unsafe set's peak that the third run is asked to stay under. */
const PEAK_SHARE = 0.83;

const change = (from: number, to: number) => `${to < from ? '' : '+'}${(100 * (to / from - 1)).toFixed(1)}%`;

function measure(circuit: string, structure: string, context: Context) {
  const {
    data,
    scratch,
    effort,
    long = String(DEFAULT_SETTINGS.long),
    alpha = String(DEFAULT_SETTINGS.alpha),
  } = context;
  const folder = (...parts: string[]) => path.join(scratch, circuit, structure.replace(':', ''), ...parts);
  const design = circuit.startsWith('b')
    ? ['--netlist', path.join(data, 'itc99', `${circuit}.bench.gz`)]
    : [
        '--netlist',
        path.join(data, 'iscas89', `${circuit}.v.gz`),
        '--liberty',
        path.join(data, 'iscas89', 'functions.lib'),
      ];
  const generate = (name: string, ...more: string[]) => {
    const args = [...design, '--compression', structure, '--effort', effort, '--long', long, ...more];
    const figures = finalFigures(runLaunchsafe('generate', args, folder(name)).summary);
    return { ...figures, coverage: figures.quality?.faultCoverage ?? NaN };
  };
  // Under alpha 1 nothing is risky, so the unsafe set's coverage counts every endpoint.
  const off = generate('off', '--safety', 'off', '--alpha', '1');
  const files = { netlist: 'design.v', liberty: 'cells.lib', def: 'placement.def', patterns: 'patterns.stil' };
  const args = Object.entries(files).flatMap(([role, file]) => [`--${role}`, folder('off', file)]);
  const checked = runLaunchsafe('check', [...args, '--long', long, '--alpha', alpha], folder('check'));
  const on = generate('on', '--alpha', alpha);
  const calm = generate('peak', '--alpha', alpha, '--peak-wsa', String(Math.floor(PEAK_SHARE * off.peakWsa)));
  const points = ({ coverage }: typeof on) =>
    `${coverage < off.coverage ? '' : '+'}${(coverage - off.coverage).toFixed(2)}`;
  const row = {
    circuit,
    structure,
    'risky compared': `${finalFigures(checked.summary).unmaskedRiskyEndpoints} → ${on.unmaskedRiskyEndpoints}`,
    'fault coverage %': `${off.coverage.toFixed(2)} (${points(on)})`,
    patterns: `${off.patterns} (${change(off.patterns, on.patterns)})`,
    'peak WSA with --peak-wsa': `${off.peakWsa} (${change(off.peakWsa, calm.peakWsa)})`,
    'its coverage': points(calm),
    'its patterns': change(off.patterns, calm.patterns),
  };
  return { row: showEarly(row), isSafe: on.unmaskedRiskyEndpoints + calm.unmaskedRiskyEndpoints === 0 };
}

export const compression: Benchmark = {
  title: 'Compressed generation: the unsafe set, and in brackets what safety changes',
  run(context) {
    const results = chosenCircuits(context.circuits ? [...SMALL, ...CIRCUITS] : CIRCUITS, context).flatMap((circuit) =>
      (context.structures ?? STRUCTURES).map((structure) => measure(circuit, structure, context)),
    );
    const unsafe = results.filter(({ isSafe }) => !isSafe);
    return {
      rows: results.map(({ row }) => row),
      problems: unsafe.map(({ row }) => `${row.circuit} ${row.structure}: a safe set compares risky endpoints`),
    };
  },
};
