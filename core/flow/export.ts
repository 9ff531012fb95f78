import { isDeepStrictEqual } from 'node:util';
import { fail } from '../diagnostics/diagnostic.ts';
import { PatternCode } from '../patterns/codes.ts';
import { rewritePatterns } from '../patterns/format.ts';
import type { PatternSet } from '../patterns/pattern-set.ts';
import { FIXED, UNKNOWN, WRITABLE } from '../patterns/pattern.ts';
import { checkClocking } from '../patterns/stimuli.ts';
import { type Sink, StagedFile } from '../platform/files.ts';
import { riskyEndpoints } from '../safety/judge-block.ts';
import { evaluate, type Evaluation, indicesOf, isCompared } from './evaluate.ts';
import type { Loaded } from './load.ts';
import type { Pool } from './pool.ts';
import { readExport, testAsWritten } from './transforms.ts';

/** Whether someone has taken responsibility for comparing a risky endpoint. */
export type IsWaived = (pattern: number, endpoint: number) => boolean;

/** How a file breaks the promises about its stimuli and its protocol, if it does. */
function brokenProtocol(loaded: Loaded, exported: ReturnType<typeof readExport>): string | undefined {
  const { test: input, mayRenumber } = loaded;
  const { written: protocol, patterns } = exported;
  if (protocol.digest !== input.protocol.digest) return "its protocol is not the input's";
  const shiftsDiffer = testAsWritten(loaded).protocol.shiftInputs.some(
    (value, i) => value !== UNKNOWN && value !== protocol.shiftInputs[i],
  );
  const reframed = !isDeepStrictEqual(protocol.framing, input.protocol.framing);
  if (shiftsDiffer || (loaded.model.binding.compression && reframed)) return "its shifts are not the input's";
  if (exported.leftOut > 0) return 'it compares an output that an internal clock may change before the strobe';
  if (patterns.count < input.patterns.count && !mayRenumber) return 'it has fewer patterns than the input';
  const signatures = new Set(input.patterns.shapes.map(({ signature }) => signature));
  for (const index of indicesOf(patterns)) {
    const { shape, stimulus } = patterns.get(index);
    const original = index < input.patterns.count && !mayRenumber ? input.patterns.get(index) : undefined;
    const { access } = (original ?? { shape }).shape;
    let kept = original ? shape.signature === original.shape.signature : signatures.has(shape.signature);
    let hasN = false;
    for (let bit = 0; bit < stimulus.length; bit++) {
      if (access[bit] === WRITABLE) hasN ||= stimulus[bit] === UNKNOWN;
      else if (original && access[bit] === FIXED) kept &&= stimulus[bit] === original.stimulus[bit];
    }
    if (!kept) return `pattern ${index} does not follow the input's protocol`;
    if (hasN) return `pattern ${index} has an N bit`;
  }
  return exported.unspecified > 0 && loaded.model.binding.compression ? 'a channel has an N bit' : undefined;
}

function brokenExpectation(
  loaded: Loaded,
  { patterns, verdicts, mismatches, unverifiable }: Evaluation,
  isWaived: IsWaived,
) {
  for (const index of indicesOf(patterns)) {
    if (mismatches[index].length + unverifiable[index].length > 0)
      return `pattern ${index} expects a value that the circuit does not give`;
    for (const { endpoint, earlierBits } of riskyEndpoints(verdicts[index])) {
      if (isCompared(loaded, patterns.get(index), endpoint, earlierBits) && !isWaived(index, endpoint)) {
        return `pattern ${index} compares a risky endpoint`;
      }
    }
  }
  return undefined;
}

/** Reads an exported file and judges it, trusting nothing that repair worked out. `broken` names a broken promise. */
export async function auditExport(
  pool: Pool,
  loaded: Loaded,
  file: string,
  isWaived: IsWaived = () => false,
): Promise<{ evaluation: Evaluation; broken?: undefined } | { broken: string }> {
  pool.report('Verifying the export');
  const exported = readExport(loaded, file);
  const test = { protocol: { ...loaded.test.protocol, file }, patterns: exported.patterns };
  const protocolFault = brokenProtocol(loaded, exported);
  if (protocolFault) return { broken: protocolFault };
  checkClocking(loaded.design, loaded.model.binding, test);
  const evaluation = await evaluate(pool, 'Verifying the export', loaded, test.patterns);
  const broken = brokenExpectation(loaded, evaluation, isWaived);
  return broken ? { broken } : { evaluation };
}

/** Writes a pattern file, and verifies it. The caller commits or discards it. */
export async function stageVerified(
  pool: Pool,
  loaded: Loaded,
  destination: string,
  produce: (write: Sink) => void,
  isWaived?: IsWaived,
): Promise<{ staged: StagedFile; evaluation: Evaluation }> {
  pool.report('Writing the patterns');
  const staged = new StagedFile(destination, produce);
  try {
    const audit = await auditExport(pool, loaded, staged.path, isWaived);
    if (audit.broken === undefined) return { staged, evaluation: audit.evaluation };
    const remedy = 'This is a fault in Launchsafe. Please report it, with the settings that you used.';
    return fail(PatternCode.exportFailed, `the export was not delivered: ${audit.broken}`, remedy, {
      file: destination,
    });
  } catch (error) {
    staged.discard();
    throw error;
  }
}

/** The same, for patterns in the input's protocol text. */
export function stageExport(
  pool: Pool,
  loaded: Loaded,
  patterns: PatternSet,
  destination: string,
  isWaived?: IsWaived,
) {
  const { file } = loaded.test.protocol;
  const written = loaded.spelled?.transform.undo(patterns) ?? patterns;
  const { outline } = testAsWritten(loaded);
  return stageVerified(pool, loaded, destination, (write) => rewritePatterns(file, written, write, outline), isWaived);
}
