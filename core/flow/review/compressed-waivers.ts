import { CompressionCode } from '../../compression/codes.ts';
import { compareWaived } from '../../compression/waivers.ts';
import { endpointName, NONE } from '../../design/circuit.ts';
import { fail, listSome } from '../../diagnostics/diagnostic.ts';
import { type Pattern, UNKNOWN } from '../../patterns/pattern.ts';
import { type JudgedPattern, riskyEndpoints } from '../../safety/judge-block.ts';
import { resolveConstraints } from '../generate/constraints.ts';
import type { Loaded } from '../load.ts';
import type { GenerateSettings } from '../settings.ts';
import { everCompared } from '../spaces.ts';

/** Whether a run was to leave a cell of a pattern uncompared, risky or not. */
function withheld(loaded: Loaded, generation: GenerateSettings | undefined, index: number): (cell: number) => boolean {
  const { design, model, test, mayRenumber } = loaded;
  if (generation) {
    const { unobserved } = resolveConstraints(design, generation.constraints);
    return (cell) => unobserved.has(model.binding.flop[cell]);
  }
  if (index < test.patterns.count && !mayRenumber) {
    const { response } = test.patterns.get(index);
    return (cell) => response[cell] === UNKNOWN;
  }
  const isCompared = everCompared(loaded);
  return (cell) => !isCompared(cell);
}

/** Compares a pattern's waived scan cells through the compactor. Returns the waived endpoints that do not pass one. */
export function waiveCompacted(
  loaded: Loaded,
  generation: GenerateSettings | undefined,
  { pattern, index, judged }: { pattern: Pattern; index: number; judged: JudgedPattern },
  { waived = new Set(), forced = new Set() }: { waived?: Set<number>; forced?: Set<number> },
): number[] {
  const { compression, flop, flopCount, endpointPlace } = loaded.model.binding;
  if (!compression || waived.size === 0) return [...waived];
  const risky = new Set(riskyEndpoints(judged).map(({ endpoint }) => endpoint));
  const isWithheld = withheld(loaded, generation, index);
  const cells = [...waived].filter((endpoint) => endpoint < flopCount).map((endpoint) => endpointPlace[endpoint]);
  const stuck = compareWaived(compression, pattern, {
    cells: cells.filter((cell) => cell !== NONE),
    simulated: judged.response,
    staysHidden: (cell) =>
      !waived.has(flop[cell]) && (risky.has(flop[cell]) || forced.has(flop[cell]) || isWithheld(cell)),
  });
  if (stuck) {
    const [name, ...others] = [stuck.cell, ...stuck.hidden].map((cell) => endpointName(loaded.design, flop[cell]));
    const message = `${name} cannot be compared in pattern ${index}: its channel bit also shows ${listSome(others)}, which must stay masked`;
    fail(CompressionCode.sharedBit, message, 'Take back this waiver, or waive every masked cell of that bit.');
  }
  return [...waived].filter((endpoint) => endpoint >= flopCount);
}
