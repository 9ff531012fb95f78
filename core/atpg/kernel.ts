import { readFileSync } from 'node:fs';
import { builtFile } from '../platform/paths.ts';

type Calls = Record<
  | 'reserve'
  | 'configureSearch'
  | 'configureCircuit'
  | 'indexGraph'
  | 'dropQuestion'
  | 'xor'
  | 'resetLemmas'
  | 'set'
  | 'propagate'
  | 'simulate'
  | 'undo'
  | 'assume'
  | 'justify'
  | 'mayBeSeen'
  | 'unblock'
  | 'spread'
  | 'nearestEnd'
  | 'buildMiter'
  | 'startTrace'
  | 'keep'
  | 'keepSeen'
  | 'finishTrace',
  (...numbers: (number | boolean)[]) => number
>;
type Variables = Record<
  'count' | 'overflowed' | 'size' | 'work' | 'fanins' | 'value' | 'trail' | 'place' | 'literals',
  { value: number }
>;
/** See kernels/ for the arguments. A variable that is an array holds its address in bytes. */
export type SearchKernel = Calls & Variables & { memory: { buffer: ArrayBuffer } };

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: SearchKernel };
};

let compiled: object | undefined;

/** The search's kernel, with a memory of its own. */
export function newSearchKernel(): SearchKernel {
  compiled ??= new WebAssembly.Module(readFileSync(builtFile('search.wasm')));
  return { ...new WebAssembly.Instance(compiled).exports };
}
