import { type Diagnostic, InputError } from '../../diagnostics/diagnostic.ts';
import { countUnspecified } from '../../patterns/stimuli.ts';
import { summarizeDesign } from '../details.ts';
import { blankTest } from '../generate/blank-test.ts';
import { planGeneration } from '../generate/compress.ts';
import { loadWithScan } from '../generate/generate.ts';
import { type Listener, loadInputs, loadPatterns, recordInputs, SILENT } from '../load.ts';
import { Outputs } from '../outputs.ts';
import type { GenerateRequest, InputFiles } from '../request.ts';
import type { Settings } from '../settings.ts';
import type { ImportSummary } from './types.ts';

/** Bad input is among the problems, not thrown. */
function collecting(read: (listener: Listener) => Omit<ImportSummary, 'problems'>): ImportSummary {
  const problems: Diagnostic[] = [];
  try {
    return { ...read({ ...SILENT, notify: (problem) => problems.push(problem) }), problems };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problems: [error.diagnostic, ...problems] };
  }
}

/** Reads and cross-checks the inputs without simulating. */
export const summarizeImport = (files: InputFiles, settings: Settings) =>
  collecting((listener) => {
    recordInputs(files);
    const loaded = loadInputs(files, settings, listener);
    const { patterns } = loaded.test;
    return { design: summarizeDesign(loaded), patterns: patterns.count, unspecifiedBits: countUnspecified(patterns) };
  });

/** The design as `generate` would test it: with scan, under its protocol. Nothing is left in `outDir`. */
export const summarizeGeneration = (request: GenerateRequest) =>
  collecting((listener) => {
    const { files, settings, generation } = request;
    using outputs = new Outputs(request.outDir, ['design.v'], recordInputs(files));
    const loaded = loadWithScan({ outputs, listener }, request);
    const { plan } = planGeneration(loaded, request, listener.notify);
    const blank = blankTest(plan, generation, files.protocol ?? files.netlist);
    return { design: summarizeDesign(loadPatterns(loaded, blank, settings, listener)) };
  });
