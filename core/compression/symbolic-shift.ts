// One load and unload, simulated on XORs of symbols instead of values.
import { type Circuit, inputLiteral, NONE } from '../design/circuit.ts';
import { type Form, xorForms } from './affine.ts';
import { flopOfNode, type OutputPart, type ShiftStep } from './shift-step.ts';

/**
 * Term 1 + b is bit b of the load, as a file's pattern has it, and `firstState` + f is what flip-flop f held before.
 * Undefined stands for what is not linear, or not known.
 */
export interface Shifted {
  firstState: number;
  /** For each flip-flop after the last shift. */
  states: (Form | undefined)[];
  /** For each bit of the unload. */
  outputs: (OutputPart[] | undefined)[];
  /** For each flip-flop, the one that it simply copies, or NONE. */
  follows: number[];
}

/** `scanIns` has the port of each channel. */
export function shiftSymbolically(circuit: Circuit, step: ShiftStep, scanIns: number[], shifts: number): Shifted {
  const firstState = 1 + scanIns.length * shifts;
  const channelOf = new Map(scanIns.map((port, channel) => [inputLiteral(port) >> 1, channel]));
  let states = step.start.map((start, flop): Form | undefined =>
    start === 'kept' ? [firstState + flop] : start === undefined ? undefined : start ? [0] : [],
  );
  const outputs: Shifted['outputs'] = new Array<undefined>(scanIns.length * shifts);
  // The bit at the far end of a pattern's chain is shifted first.
  for (let position = shifts - 1; position >= 0; position--) {
    const now = states;
    const valueOf = (node: number): Form | undefined => {
      const channel = channelOf.get(node);
      if (channel !== undefined) return [1 + channel * shifts + position];
      return node === 0 ? [0] : now[flopOfNode(circuit, node)];
    };
    const evaluate = (form: Form | undefined) =>
      form?.reduce<Form | undefined>((sum, node) => {
        const value = valueOf(node);
        return sum && value && xorForms(sum, value);
      }, []);
    step.shown.forEach((parts, channel) => {
      const known = parts?.flatMap((part) => {
        const form = evaluate(part.form);
        return form ? { ...part, form } : [];
      });
      outputs[channel * shifts + position] = known?.length === parts?.length ? known : undefined;
    });
    states = step.next.map(evaluate);
  }
  const follows = step.next.map((form = []) => {
    const [flop, ...others] = form.filter((node) => node !== 0).map((node) => flopOfNode(circuit, node));
    return others.length === 0 && flop >= 0 && flop < circuit.flopCount ? flop : NONE;
  });
  return { firstState, states, outputs, follows };
}
