import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { finalFigures } from '../../../core/flow/summary.ts';
import { type Benchmark, chosenCircuits, type Context } from '../benchmark.ts';
import { runLaunchsafe } from '../programs.ts';

/** For each flip-flop FAN_ATPG lists faults that it never simulates: CK, SE and SI as detected, and QN as not. */
const UNSIMULATED = { all: 8, detected: 6 };
/** It also lists as detected two faults on each of the clock and the three scan ports. */
const PORT_FAULTS = 8;
const SCAN_SITE = /\/(CK|SE|SI|QN)$|^(CK|test_s[eio])$/;
const AS_FAN_TESTS = ['--constrain', 'test_se=0', '--constrain', 'test_so=X'];

function runOurs(netlist: string, out: string, { data, effort }: Context) {
  const design = ['--netlist', netlist, '--liberty', path.join(data, 'iscas89', 'functions.lib')];
  const settings = ['--faults', 'stuck', '--effort', effort, '--jobs', '1', ...AS_FAN_TESTS];
  const { summary, seconds } = runLaunchsafe('generate', [...design, ...settings], out);
  const lines = readFileSync(path.join(out, 'faults.txt'), 'utf8').trimEnd().split('\n');
  const shared = lines.map((line) => line.split('\t')).filter(([, , site]) => !SCAN_SITE.test(site));
  const count = (wanted: string) => shared.filter(([, code]) => code === wanted).length;
  return {
    seconds,
    patterns: finalFigures(summary).patterns,
    faults: shared.length,
    detected: count('DT'),
    undetectable: count('UD'),
    flipFlops: summary.design.flipFlops,
  };
}

function runFan(fan: string, netlist: string, folder: string, flipFlops: number) {
  const script = [
    'read_lib cells.mdt',
    'read_netlist design.v',
    'build_circuit --frame 1',
    'set_fault_type saf',
    'add_fault --all',
    ...['static_compression', 'dynamic_compression', 'X-Fill'].map((option) => `set_${option} on`),
    'run_atpg',
    'report_statistics > report.txt',
    'write_to_STIL patterns.stil',
    'exit',
  ];
  mkdirSync(folder);
  symlinkSync(path.resolve(fan, 'techlib', 'mod_nangate45.mdt'), path.join(folder, 'cells.mdt'));
  writeFileSync(path.join(folder, 'design.v'), gunzipSync(readFileSync(netlist)));
  writeFileSync(path.join(folder, 'script'), `${script.join('\n')}\n`);
  const start = performance.now();
  execFileSync(path.resolve(fan, 'bin', 'opt', 'fan'), ['-f', 'script'], { cwd: folder, stdio: 'ignore' });
  const seconds = (performance.now() - start) / 1000;
  const report = readFileSync(path.join(folder, 'report.txt'), 'utf8');
  const figure = (label: string) => parseInt(report.split(label)[1]);
  return {
    seconds,
    patterns: figure('#Patterns'),
    faults: figure('FU (full)') - UNSIMULATED.all * flipFlops - PORT_FAULTS,
    detected: figure('DT (detected)') - UNSIMULATED.detected * flipFlops - PORT_FAULTS,
  };
}

export const stuck: Benchmark = {
  title: 'Stuck-at generation beside FAN_ATPG (give its place with --fan), on one thread',
  run(context) {
    const { data, scratch, fan } = context;
    const problems: string[] = [];
    const rows = chosenCircuits(['s38417', 's38584'], context).flatMap((circuit) => {
      const netlist = path.join(data, 'iscas89', `${circuit}.v.gz`);
      const ours = runOurs(netlist, path.join(scratch, circuit), context);
      const row = (tool: string, { patterns, faults, detected, seconds }: ReturnType<typeof runFan>) => ({
        circuit,
        tool,
        patterns,
        'shared faults': faults,
        detected,
        'test coverage': `${((100 * detected) / (ours.faults - ours.undetectable)).toFixed(3)}%`,
        seconds: seconds.toFixed(1),
        "time / Launchsafe's": (seconds / ours.seconds).toFixed(2),
      });
      if (fan === undefined) return [row('Launchsafe', ours)];
      const theirs = runFan(fan, netlist, path.join(scratch, `${circuit}-fan`), ours.flipFlops);
      if (theirs.faults !== ours.faults)
        problems.push(`${circuit}: the fault lists differ, so the coverages do not compare`);
      return [row('Launchsafe', ours), row('FAN_ATPG', theirs)];
    });
    return { rows, problems };
  },
};
