import { readFileSync } from 'node:fs';
import { builtFile } from '../platform/paths.ts';

// The compiler's libraries describe WebAssembly only together with the DOM, which the engine must not see.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

type Kernel = (...numbers: number[]) => number;
/** See kernels/ for their arguments. Addresses are in bytes. */
type Kernels = Record<
  | 'settle'
  | 'settleSome'
  | 'clock'
  | 'laneValues'
  | 'sweepLanes'
  | 'creditLanes'
  | 'sumActivity'
  | 'sumRows'
  | 'configureFaults'
  | 'detect'
  | 'sendClockEdge'
  | 'simulateWaves'
  | 'boundArrivals'
  | 'gatherCharge'
  | 'substitute'
  | 'scaleDelays',
  Kernel
>;

const PAGE_BYTES = 1 << 16;
/** The compiler keeps the lowest addresses for itself. */
const FIRST_ADDRESS = 1 << 16;
let compiled: object | undefined;

/** The kernels with a memory of their own. `ints` and `bytes` are replaced whenever memory is reserved. */
export class Machine {
  readonly kernels: Kernels;
  ints: Int32Array;
  bytes: Uint8Array;
  private readonly memory = new WebAssembly.Memory({ initial: 2 });
  private top = FIRST_ADDRESS;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(builtFile('kernels.wasm')));
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports;
    this.ints = new Int32Array(this.memory.buffer);
    this.bytes = new Uint8Array(this.memory.buffer);
  }

  /** Another build of some of the kernels, on the same memory. */
  instantiate(binary: Uint8Array): Kernels {
    return new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory: this.memory } }).exports;
  }

  /** The address of new, zeroed room for `count` 32-bit numbers. */
  reserve(count: number): number {
    const address = this.top;
    this.top += 64 * Math.ceil(count / 16);
    const missing = this.top - this.bytes.length;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.ints = new Int32Array(this.memory.buffer);
      this.bytes = new Uint8Array(this.memory.buffer);
    }
    return address;
  }

  /** Gives all the room back. Whatever was made on this machine is then useless. */
  reset(): this {
    this.bytes.fill(0, FIRST_ADDRESS, this.top);
    this.top = FIRST_ADDRESS;
    return this;
  }

  store(values: ArrayLike<number>): number {
    const address = this.reserve(values.length);
    this.ints.set(values, address / 4);
    return address;
  }
}
