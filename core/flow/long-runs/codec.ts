// Values to bytes and back, as they would pass between threads.
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';

interface ViewType {
  new (buffer: ArrayBufferLike, offset: number, length: number): ArrayBufferView;
  BYTES_PER_ELEMENT?: number;
}

const VIEW_TYPES: ViewType[] = [
  Uint8Array,
  Int32Array,
  Float64Array,
  Uint32Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Float32Array,
  BigInt64Array,
  BigUint64Array,
  Uint8ClampedArray,
  DataView,
];
const INLINE = 0;

/** Shared buffers that are stored apart from the values that view them, each with its number. */
export type SharedBuffers = Map<SharedArrayBuffer, number>;

class Encoder extends DefaultSerializer {
  shared?: SharedBuffers;

  _writeHostObject(view: ArrayBufferView): void {
    const { buffer, byteOffset, byteLength } = view;
    const type = VIEW_TYPES.findIndex((each) => view instanceof each);
    if (type < 0) throw new TypeError(`cannot store a ${view.constructor.name}`);
    this.writeUint32(type);
    this.writeDouble(byteLength);
    if (this.shared && buffer instanceof SharedArrayBuffer) {
      const number = this.shared.get(buffer) ?? this.shared.size;
      this.shared.set(buffer, number);
      this.writeUint32(number + 1);
      this.writeDouble(byteOffset);
    } else {
      this.writeUint32(INLINE);
      this.writeRawBytes(new Uint8Array(buffer, byteOffset, byteLength));
    }
  }
}

class Decoder extends DefaultDeserializer {
  shared: SharedArrayBuffer[] = [];

  _readHostObject(): ArrayBufferView {
    const View = VIEW_TYPES[this.readUint32()];
    const bytes = this.readDouble();
    const length = bytes / (View.BYTES_PER_ELEMENT ?? 1);
    const place = this.readUint32();
    if (place !== INLINE) return new View(this.shared[place - 1], this.readDouble(), length);
    // Copied, so that it is aligned and keeps no more than itself alive.
    return new View(new Uint8Array(this.readRawBytes(bytes)).buffer, 0, length);
  }
}

/** With `shared`, views on shared memory are written as references, and their buffers are added to it. */
export function encode(value: unknown, shared?: SharedBuffers): Buffer {
  const encoder = Object.assign(new Encoder(), { shared });
  encoder.writeHeader();
  encoder.writeValue(value);
  return encoder.releaseBuffer();
}

export function decode(bytes: Uint8Array, shared: SharedArrayBuffer[] = []): unknown {
  const decoder = Object.assign(new Decoder(bytes), { shared });
  decoder.readHeader();
  return decoder.readValue();
}

/** V8's own version of the format, which follows the tag that begins every value. */
export const formatVersion = () => encode(undefined)[1];
