const SLAB_BYTES = 1 << 16;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** Where `bytes` start in the slab. Arrays share a buffer, because a buffer for each small one is slow to collect. */
function reserve(bytes: number): number {
  if (slabUsed + bytes > slab.byteLength) {
    slab = new ArrayBuffer(Math.max(SLAB_BYTES, bytes));
    slabUsed = 0;
  }
  const start = slabUsed;
  slabUsed += Math.ceil(bytes / Float64Array.BYTES_PER_ELEMENT) * Float64Array.BYTES_PER_ELEMENT;
  return start;
}

/** Zeroed. */
export function smallBytes(length: number): Uint8Array {
  const start = reserve(length);
  return new Uint8Array(slab, start, length);
}

export function smallDoubles(length: number): Float64Array {
  const start = reserve(length * Float64Array.BYTES_PER_ELEMENT);
  return new Float64Array(slab, start, length);
}
