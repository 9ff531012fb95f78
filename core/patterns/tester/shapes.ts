import { hash } from 'node:crypto';
import { FIXED, type Pattern, type Shape, WRITABLE } from '../pattern.ts';
import type { ScanBits } from './bits.ts';
import type { Cycle } from './capture.ts';
import { smallBytes } from './slab.ts';
import { PROTOCOL } from './vector.ts';

/** Everything that the file says about one pattern. */
export interface PatternParts {
  load: ScanBits;
  cycles: Cycle[];
  unload: ScanBits;
  /** The statements that apply it and the tables in force, without their data. */
  calls: string[];
}

/** Lays out patterns, and gives those with the same protocol one Shape. */
export class Shapes {
  private readonly known = new Map<string, Shape>();

  assemble({ load, cycles, unload, calls }: PatternParts): Pattern {
    const cells = load.values.length;
    const inputCount = cycles[0].access.length;
    const outputCount = cycles[0].outputs.values.length;
    const stimulus = smallBytes(cells + cycles.length * inputCount);
    const response = smallBytes(cells + cycles.length * outputCount);
    // The strobed flags, then for each input bit its access and, if that is FIXED, its value.
    const traits = Buffer.allocUnsafe(response.length + cycles.length * inputCount);
    stimulus.set(load.values);
    response.set(unload.values);
    traits.set(unload.given);
    cycles.forEach(({ inputs, access, outputs }, cycle) => {
      const outputsAt = cells + cycle * outputCount;
      const inputsAt = response.length + cycle * inputCount;
      stimulus.set(inputs.values, cells + cycle * inputCount);
      response.set(outputs.values, outputsAt);
      for (let i = 0; i < outputCount; i++) traits[outputsAt + i] = outputs.origins[i] === PROTOCOL ? 0 : 1;
      for (let i = 0; i < inputCount; i++) {
        traits[inputsAt + i] = access[i] === FIXED ? FIXED + 4 * inputs.values[i] : access[i];
      }
    });
    const key = JSON.stringify(calls) + traits.toString('latin1');
    // Pins follow the data, so they are no part of the signature.
    const pins = cycles.map(({ pinned }) => pinned.join()).join(';');
    let shape = this.known.get(key + pins);
    if (!shape) {
      const access = new Uint8Array(stimulus.length).fill(WRITABLE);
      cycles.forEach((cycle, index) => {
        access.set(cycle.access, cells + index * inputCount);
        for (const input of cycle.pinned) access[cells + index * inputCount + input] = FIXED;
      });
      const strobed = Uint8Array.from(traits.subarray(0, response.length));
      shape = { cycles: cycles.length, access, strobed, signature: hash('sha256', key), appendable: false };
      this.known.set(key + pins, shape);
    }
    return { shape, stimulus, response };
  }
}
