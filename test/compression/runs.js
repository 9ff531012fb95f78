// Runs on the small compressed circuit, and their exports in Icarus.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { exportDecided } from '../../core/flow/review/audit.ts';
import { runFlow } from '../../core/flow/run.ts';
import { DEFAULT_GENERATION, DEFAULT_SETTINGS } from '../../core/flow/settings.ts';
import { root, scratchFolder } from '../support/files.js';
import { applyPatterns } from '../support/icarus.js';
import { expandStil } from '../support/stil-cycles.js';
import { cellModels, lastCaptures, readGates } from './gates.js';

export const LIMITS = { alpha: 0.1, long: 0.1, regionCells: 10 };
export const SETTINGS = { ...DEFAULT_SETTINGS, ...LIMITS, effort: 'fast' };
export const CIRCUIT = { netlist: path.join(root, 'resources/compression/accumulator.bench'), liberty: [] };

export const refusalOf = (promise) =>
  promise.then(
    () => 'accepted',
    (error) => error.diagnostic ?? error,
  );

export const maskedCells = ({ paths }) =>
  paths.filter(({ stage, risky, chain }) => stage === 'after' && risky && chain);

/** Call at the top of a test file. */
export function compressedRuns() {
  const scratch = scratchFolder();
  let count = 0;
  const fresh = (name) => scratch.path(`${count++}${name}`);
  const write = (name, text) => scratch.write(`${count++}${name}`, text);
  const edited = (file, change) => write(path.basename(file), change(readFileSync(file, 'utf8')));

  async function run(kind, files, { settings, ...generation } = {}) {
    const outDir = fresh('run');
    const request = { kind, files, settings: { ...SETTINGS, ...settings }, jobs: 1, outDir };
    const result = await runFlow({ ...request, generation: { ...DEFAULT_GENERATION, chains: 2, ...generation } });
    const at = (name) => path.join(outDir, name);
    const design = generation.compression
      ? { netlist: at('design.v'), liberty: [at('cells.lib')], def: at('placement.def') }
      : { ...files, protocol: undefined };
    const read = (name) => readFileSync(at(name), 'utf8');
    return { ...result, at, read, input: files, files: { ...design, patterns: at('patterns.stil') } };
  }

  /** A run's export under some decisions. */
  async function decide({ files, input, summary: { generation } }, { forced = [], waived = [] }) {
    const request = { files: generation ? files : input, settings: SETTINGS, generation, exported: files.patterns };
    const patterns = fresh('decided.stil');
    const audit = await exportDecided({ ...request, overrides: { forced, waived }, jobs: 1 }, patterns);
    return { ...audit, files: { ...files, patterns } };
  }

  /** Applies a run's export with some captured values flipped. */
  function inIcarus({ files }, flipped = []) {
    const stil = readFileSync(files.patterns, 'utf8');
    const gates = readGates(files);
    const captures = lastCaptures(expandStil(stil));
    const flips = flipped.map(({ pattern, endpoint }) => ({ cycle: captures[pattern], name: endpoint }));
    const models = write('cells.v', cellModels(gates, flips));
    return applyPatterns({ sources: [files.netlist, models], top: gates.netlist.module, stil });
  }

  return { fresh, write, edited, run, decide, inIcarus };
}
