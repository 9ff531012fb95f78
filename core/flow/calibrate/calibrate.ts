import path from 'node:path';
import { FileCode } from '../../diagnostics/codes.ts';
import { counted, fail } from '../../diagnostics/diagnostic.ts';
import { digestFile } from '../../platform/files.ts';
import { METRICS } from '../../safety/metrics/index.ts';
import { inBlocks } from '../../sim/lanes.ts';
import { atSpeedIndices, fillInput } from '../evaluate.ts';
import { type Listener, type Loaded, loadInputs, recordInputs, requireUnchanged } from '../load.ts';
import { Outputs } from '../outputs.ts';
import type { InputFiles } from '../request.ts';
import { type Settings, validateSettings } from '../settings.ts';
import { CalibrationCode } from './codes.ts';
import { settingsAt } from './dial.ts';
import type { Bench, Finding } from './finding.ts';
import { Gauge } from './gauge.ts';
import { fitResults } from './results.ts';
import { averageActivity } from './saif.ts';
import { simulateSequence } from './sequence.ts';
import { type Calibration, type Evidence, type LimitChoice, MOST_FUNCTIONAL_CYCLES } from './types.ts';
import { replayVcd } from './vcd.ts';

export interface CalibrationRequest {
  files: InputFiles;
  settings: Settings;
  evidence: Evidence;
  outDir: string;
}

const OUTPUTS = { table: 'calibration.csv', needs: 'pattern-limits.csv', whole: 'calibration.json' };

function weigh(bench: Bench, evidence: Evidence): Finding {
  if (evidence.kind === 'results') return fitResults(bench, evidence.file, evidence.limit);
  if (evidence.kind === 'functional') return simulateSequence(bench, evidence.cycles);
  return evidence.kind === 'vcd' ? replayVcd(bench, evidence) : averageActivity(bench, evidence);
}

function makeBench(loaded: Loaded, settings: Settings, listener: Listener): Bench {
  const gauge = new Gauge(loaded, settings);
  const measure = () => {
    listener.stage('Finding the limit that each pattern needs');
    const patterns = fillInput(loaded, settings);
    const needs = new Map<number, number>();
    for (const block of inBlocks(atSpeedIndices(patterns))) {
      gauge.simulate(block.map((index) => patterns.get(index)));
      block.forEach((index, lane) => needs.set(index, gauge.need(lane)));
    }
    return needs;
  };
  let known: Map<number, number> | undefined;
  return { loaded, settings, gauge, needs: () => (known ??= measure()) };
}

function listChoices(bench: Bench, { candidates, recommended, failed }: Finding): LimitChoice[] {
  const { dial } = bench.gauge;
  const needs = [...bench.needs()];
  const byLevel = Map.groupBy([...candidates, [dial.current, 'as now set'] as const], ([level]) => level);
  return [...byLevel]
    .sort(([a], [b]) => a - b)
    .map(([level, reasons]) => {
      const count = (isFlagged: boolean, fails?: boolean) =>
        needs.filter(
          ([index, need]) => need > level === isFlagged && (fails === undefined || failed?.get(index) === fails),
        ).length;
      return {
        value: dial.value(level),
        basis: reasons.map(([, basis]) => basis).join('; '),
        recommended: level === recommended,
        flagged: count(true),
        misses: failed ? count(false, true) : null,
        falseAlarms: failed ? count(true, false) : null,
        ...settingsAt(bench.settings, dial, level),
      };
    });
}

function commonCaveats({ loaded: { model, estimated }, settings: { metric }, gauge }: Bench): string[] {
  const modelled = METRICS[metric].exact?.caveat;
  return [
    modelled !== undefined && `The metric rests on ${modelled}. A margin shifts its slacks, and corrects nothing else.`,
    model.timing.graph !== undefined &&
      "The SDC's false and multicycle paths are left out, since no limit changes their verdict. A run may flag more.",
    gauge.unproven > 0 &&
      `For ${counted(gauge.unproven, 'launch', 'launches')} the search for a still worse path was cut off. A run may flag more than the table says, never less.`,
    estimated === true && 'The placement is estimated, so the limit will not carry over to the real one.',
    (model.allCycles === true || model.circuit.clocking.phases > 1) &&
      'Only the launch between the last two leading clock edges is measured. A run judges more, and may flag more.',
  ].filter((caveat) => caveat !== false);
}

/** Our own words and numbers alone, with no comma or quote. */
const csvOf = (rows: unknown[][]) => rows.map((cells) => `${cells.join(',')}\r\n`).join('');

function addOutputs(outputs: Outputs, bench: Bench, { failed }: Finding, calibration: Calibration): void {
  const fields = ['value', 'flagged', 'misses', 'falseAlarms', 'recommended', 'basis'] as const;
  const choices = calibration.choices.map((choice) => fields.map((field) => choice[field]));
  const needs = [...bench.needs()].map(([index, need]) => [
    index,
    Number.isFinite(need) ? bench.gauge.dial.value(need) : need > 0 ? 'always flagged' : 'never flagged',
    failed?.has(index) ? (failed.get(index) ? 'fail' : 'pass') : '',
  ]);
  outputs.add(OUTPUTS.table, (write) => write(csvOf([[...fields], ...choices])));
  outputs.add(OUTPUTS.needs, (write) => write(csvOf([['pattern', 'tightestPassed', 'result'], ...needs])));
  outputs.add(OUTPUTS.whole, (write) => write(`${JSON.stringify(calibration, undefined, 2)}\n`));
}

/** Derives the limit of the settings' metric from evidence, on one thread, and writes its files. */
export function calibrate({ files, settings, evidence, outDir }: CalibrationRequest, listener: Listener): Calibration {
  validateSettings(settings);
  const { cycles = 1 } = evidence.kind === 'functional' ? evidence : {};
  if (!Number.isInteger(cycles) || cycles < 1 || cycles > MOST_FUNCTIONAL_CYCLES) {
    fail(
      FileCode.usage,
      `cannot simulate ${cycles} cycles`,
      `Give a whole number from 1 to ${MOST_FUNCTIONAL_CYCLES}.`,
    );
  }
  const inputs = [
    ...recordInputs(files),
    ...('file' in evidence
      ? [{ role: 'evidence', path: path.resolve(evidence.file), ...digestFile(evidence.file) }]
      : []),
  ];
  using outputs = new Outputs(outDir, Object.values(OUTPUTS), inputs);
  const loaded = loadInputs(files, settings, listener);
  if (atSpeedIndices(loaded.test.patterns).length === 0) {
    fail(CalibrationCode.unsuited, 'no pattern is at speed', 'Give the transition-fault patterns.', {
      file: files.patterns,
    });
  }
  listener.stage('Weighing the evidence');
  const bench = makeBench(loaded, settings, listener);
  const finding = weigh(bench, evidence);
  const calibration: Calibration = {
    design: loaded.design.netlist.module,
    metric: settings.metric,
    limitName: bench.gauge.dial.name,
    evidence: evidence.kind,
    inputs: inputs.map(({ role, path: file, sha256 }) => ({ role, name: path.basename(file), sha256 })),
    atSpeedPatterns: bench.needs().size,
    facts: finding.facts,
    choices: listChoices(bench, finding),
    advice: finding.advice,
    caveats: [...finding.caveats, ...commonCaveats(bench)],
    uncovered: finding.uncovered,
  };
  addOutputs(outputs, bench, finding, calibration);
  requireUnchanged(inputs);
  outputs.commit();
  return calibration;
}
