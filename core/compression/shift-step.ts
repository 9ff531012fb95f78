// What one shift does to each flip-flop and channel, as XORs of source nodes.
import { type Circuit, endpointLiteral, FALSE, stateLiteral, TRUE } from '../design/circuit.ts';
import type { HeldLogic } from '../patterns/scan-trace.ts';
import { AffineLogic, type Form, xorForms } from './affine.ts';

/** Terms of a channel's XOR. With a `mask`, they are left out while that flip-flop holds `blocks`. */
export interface OutputPart {
  form: Form;
  mask?: { flop: number; blocks: number };
}

/** Undefined stands for what is not linear, or not known. */
export interface ShiftStep {
  /** For each flip-flop: the value that the load's first vector forces on it, if any. */
  start: (0 | 1 | 'kept' | undefined)[];
  next: (Form | undefined)[];
  /** For each channel. */
  shown: (OutputPart[] | undefined)[];
}

/** The flip-flop whose state a node is; out of range for any other node. */
export const flopOfNode = (circuit: Circuit, node: number) => node - (stateLiteral(circuit, 0) >> 1);

/** Whether a flip-flop surely has the same state after a cycle as before. */
export const keepsState = (circuit: Circuit, logic: HeldLogic, flop: number) =>
  logic.isReleased(flop) &&
  !circuit.clocking.trails[flop] &&
  (logic.reduce(circuit.clocking.fires[flop]) === FALSE ||
    logic.reduce(endpointLiteral(circuit, flop)) === stateLiteral(circuit, flop));

/** Undefined if a term passes two masks, or if a mask chooses between terms instead of blocking them. */
function partsOf(circuit: Circuit, logic: AffineLogic, form: Form): OutputPart[] | undefined {
  const { plain, gated } = logic.split(form);
  const parts: OutputPart[] = [];
  let rest = plain;
  for (const [node, terms] of gated) {
    const data = terms.filter((term) => term !== 0);
    // x + m·x is x while m is 0; m·x alone is x while m is 1.
    const blocks = Number(data.some((term) => plain.includes(term)));
    if (blocks) rest = xorForms(rest, terms);
    parts.push({ form: terms, mask: { flop: flopOfNode(circuit, node), blocks } });
  }
  if (rest.length > 0 || parts.length === 0) parts.unshift({ form: rest });
  const data = parts.flatMap((part) => part.form).filter((term) => term !== 0);
  return new Set(data).size === data.length ? parts : undefined;
}

/** The logic of a shift, in which a flip-flop that stands still may gate others. */
export const gatedLogic = (circuit: Circuit, shift: HeldLogic, opening = shift) =>
  new AffineLogic(circuit, shift, (node) => {
    const flop = flopOfNode(circuit, node);
    return flop >= 0 && flop < circuit.flopCount && keepsState(circuit, shift, flop) && opening.isReleased(flop);
  });

export function traceStep(circuit: Circuit, shift: HeldLogic, opening: HeldLogic, scanOuts: number[]): ShiftStep {
  const { flopCount, flopForced, clocking } = circuit;
  const [linear, gated] = [new AffineLogic(circuit, shift), gatedLogic(circuit, shift, opening)];
  const flops = Array.from({ length: flopCount }, (_, flop) => flop);
  return {
    start: flops.map((flop) => {
      if (opening.reduce(flopForced[flop]) === FALSE) return 'kept';
      const [clear, preset] = [clocking.clear[flop], clocking.preset[flop]].map((literal) => opening.reduce(literal));
      return clear === TRUE && preset === FALSE ? 0 : clear === FALSE && preset === TRUE ? 1 : undefined;
    }),
    next: flops.map((flop) =>
      shift.isClocked(flop) && shift.isReleased(flop) && !clocking.trails[flop]
        ? linear.formOf(endpointLiteral(circuit, flop))
        : undefined,
    ),
    shown: scanOuts.map((port) => {
      const form = gated.formOf(endpointLiteral(circuit, flopCount + port));
      return form && partsOf(circuit, gated, form);
    }),
  };
}
