// The launch of chosen patterns as a value change dump, for a rail-analysis tool.
import { FileCode } from '../diagnostics/codes.ts';
import { fail, type Notify, warning } from '../diagnostics/diagnostic.ts';
import { type VcdChange, VcdWriter } from '../formats/vcd/writer.ts';
import { ONE_NET, UNCONNECTED, ZERO_NET } from '../formats/verilog/netlist.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import { isAtSpeed } from '../patterns/pattern.ts';
import { countUnspecified } from '../patterns/stimuli.ts';
import { refuseToOverwrite, writeWhole } from '../platform/files.ts';
import { UNKNOWN_BEFORE } from '../safety/arrivals.ts';
import { TimingCode } from '../sim/waveform/codes.ts';
import { clockTransitions } from '../sim/waveform/paths.ts';
import { WaveformSimulator } from '../sim/waveform/simulator.ts';
import { unknownsMatter } from '../sim/waveform/unknowns.ts';
import { fillInput } from './evaluate.ts';
import { requirePicoseconds } from './load-physical.ts';
import { loadInputs, recordInputs } from './load.ts';
import { MetricPanel } from './metric-panel.ts';
import type { InputFiles } from './request.ts';
import { type Settings, validateSettings } from './settings.ts';

/** Picoseconds of quiet ahead of each launch, and to which each pattern's time is rounded up. */
const GAP = 1000;

/** Pattern numbers, or so many of the worst under the settings' metric. */
export type Selection = number[] | { worst: number };

export interface VcdRequest {
  files: InputFiles;
  settings: Settings;
  selection: Selection;
  out: string;
}

/** When a pattern's launch edge leaves the clock inputs, and when its waveforms end, in picoseconds. */
export interface VcdWindow {
  pattern: number;
  launch: number;
  end: number;
}

/** Among equal scores, and where there is none, the busier pattern is the worse. */
function worstPatterns(panel: MetricPanel, patterns: PatternSet, { metric }: Settings, count: number): number[] {
  const rank = ({ score }: { score: number | null }) => score ?? -Number.MAX_VALUE;
  return [...panel.scoreAll(patterns, [metric, 'wsa'])]
    .sort(([, a], [, b]) => rank(b[0]) - rank(a[0]) || rank(b[1]) - rank(a[1]))
    .slice(0, count)
    .map(([index]) => index);
}

function requireLaunches(patterns: PatternSet, chosen: number[], file: string): void {
  if (chosen.length === 0)
    fail(FileCode.usage, 'no pattern is at speed', 'Give the transition-fault patterns.', { file });
  for (const index of chosen) {
    if (index >= patterns.count) {
      fail(FileCode.usage, `there is no pattern ${index}`, `Give numbers from 0 to ${patterns.count - 1}.`, { file });
    }
    if (!isAtSpeed(patterns.get(index))) {
      fail(FileCode.usage, `pattern ${index} has one capture cycle, and so no launch`, 'Select another.', { file });
    }
  }
}

/** Each gate's value ahead of the launch, and its changes. What is unknown is x throughout. */
function waveformsOf(waves: WaveformSimulator, gates: number[], launch: number) {
  const clockNode = new Map(Array.from(waves.model.physical.clock.gate, (gate, node) => [gate, node]));
  const { values } = waves;
  const level = (value: number) => (value & 1 ? '1' : '0');
  const initial = gates.map((gate): VcdChange['value'] => (values[gate] >= UNKNOWN_BEFORE ? 'x' : level(values[gate])));
  const changes = gates.flatMap((gate, signal): VcdChange[] => {
    if (initial[signal] === 'x') return [];
    const node = clockNode.get(gate);
    const times = node === undefined ? waves.transitions(gate) : clockTransitions(waves, node);
    return times.map((time, i) => ({ time: launch + Math.round(time), signal, value: level(values[gate] + i + 1) }));
  });
  return { initial, changes };
}

export function exportVcd({ files, settings, selection, out }: VcdRequest, notify: Notify): VcdWindow[] {
  validateSettings(settings);
  refuseToOverwrite(
    out,
    recordInputs(files).map(({ path }) => path),
  );
  const loaded = loadInputs(files, settings, { notify, stage() {} });
  requirePicoseconds(loaded, 'a VCD');
  const { netlist, gateNet, circuit } = loaded.design;
  const panel = new MetricPanel(loaded, settings);
  const waves = new WaveformSimulator(panel.timedModel, 1, settings.parameters?.inputDelay);
  const patterns = fillInput(loaded, settings);
  const chosen = Array.isArray(selection) ? selection : worstPatterns(panel, patterns, settings, selection.worst);
  requireLaunches(patterns, chosen, files.patterns);
  if (countUnspecified(loaded.test.patterns) > 0) {
    const message = "the file has N bits, and the waveforms hold only for this run's fill of them";
    notify(
      warning(TimingCode.filled, message, 'Give the export of signoff, which has none.', { file: files.patterns }),
    );
  }
  const gates = [...gateNet.keys()].filter(
    (gate) => gate < circuit.gates.firstEndpoint && ![UNCONNECTED, ZERO_NET, ONE_NET].includes(gateNet[gate]),
  );
  const windows: VcdWindow[] = [];
  writeWhole(out, (write) => {
    const vcd = new VcdWriter(
      write,
      netlist.module,
      gates.map((gate) => netlist.netNames[gateNet[gate]]),
    );
    for (const pattern of chosen) {
      const start = windows.length === 0 ? 0 : windows[windows.length - 1].end + GAP;
      const launch = start + GAP;
      panel.simulate([patterns.get(pattern)]);
      waves.load(panel.simulator, 0);
      waves.run();
      if (unknownsMatter(waves)) {
        const message = `in pattern ${pattern} an unknown value reaches the logic, so its switching is not certain`;
        notify(
          warning(TimingCode.uncertain, message, 'Drive every input in the capture cycles.', { file: files.patterns }),
        );
      }
      const { initial, changes } = waveformsOf(waves, gates, launch);
      const last = changes.reduce((most, { time }) => Math.max(most, time), launch + waves.model.physical.period);
      const end = GAP * (Math.floor(last / GAP) + 1);
      vcd.comment(`pattern ${pattern}: launch at ${launch} ps, end at ${end} ps`);
      vcd.dump(start, initial);
      vcd.change(changes);
      vcd.suspend(end);
      windows.push({ pattern, launch, end });
    }
  });
  return windows;
}
