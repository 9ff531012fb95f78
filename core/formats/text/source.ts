import { Gunzip } from 'minizlib';
import { FileCode } from '../../diagnostics/codes.ts';
import { fail } from '../../diagnostics/diagnostic.ts';
import { fileChunks } from '../../platform/files.ts';

type Chunks = Generator<Uint8Array, void>;

// Deflate expands at most about 1,000 times, so small inputs bound what one step can allocate.
const STEP_BYTES = 1 << 16;
// Real design and pattern files shrink 5 to 50 times.
const MAX_EXPANSION = 500;
const FREE_EXPANDED_BYTES = 64 << 20;

/** Text to read: its name for messages, and its bytes in UTF-8 (or another superset of ASCII). Can be read again. */
export interface Source {
  file: string;
  chunks(): Chunks;
}

/** The same bytes, not a copy. */
export const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer => Buffer.from(buffer, byteOffset, length);

/** A file, gzipped or not, with any byte-order mark taken off and UTF-16 converted. */
export function fileSource(file: string): Source {
  return { file, chunks: () => decode(unzip(file, fileChunks(file, STEP_BYTES))) };
}

export function textSource(file: string, text: string): Source {
  return {
    file,
    *chunks() {
      yield Buffer.from(text);
    },
  };
}

function* prepend(first: Uint8Array, rest: Chunks): Chunks {
  try {
    yield first;
    yield* rest;
  } finally {
    rest.return();
  }
}

function* unzip(file: string, raw: Chunks): Chunks {
  const { value: first } = raw.next();
  if (!first) return;
  const all = prepend(first, raw);
  yield* first[0] === 0x1f && first[1] === 0x8b ? inflate(file, all) : all;
}

/** minizlib drives Node's own zlib, which by itself cannot stream synchronously. */
function* inflate(file: string, packed: Chunks): Chunks {
  const options = { level: undefined, chunkSize: STEP_BYTES };
  const gunzip = new Gunzip(options);
  const ready: Uint8Array[] = [];
  let damage: string | undefined;
  let consumed = 0;
  let expanded = 0;
  gunzip.on('error', (error) => (damage ??= (error as Error).message.replace('zlib: ', '')));
  gunzip.on('data', (chunk) => {
    expanded += chunk.length;
    if (chunk.length > 0) ready.push(chunk);
  });
  const take = () => {
    if (damage !== undefined) {
      fail(FileCode.damagedGzip, `the gzip data is truncated or damaged (${damage})`, 'Copy the file again.', { file });
    }
    if (expanded > FREE_EXPANDED_BYTES + MAX_EXPANSION * consumed) {
      const message = `the gzip data expands more than ${MAX_EXPANSION} times`;
      fail(FileCode.gzipExpansion, message, 'If the file is genuine, unpack it first.', { file });
    }
    return ready.splice(0);
  };
  try {
    for (const chunk of packed) {
      consumed += chunk.length;
      gunzip.write(asBuffer(chunk));
      yield* take();
    }
    gunzip.end();
    yield* take();
  } finally {
    gunzip.close();
  }
}

function utf16Kind([a, b]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  return undefined;
}

function* decode(bytes: Chunks): Chunks {
  const { value: first } = bytes.next();
  if (!first) return;
  const encoding = utf16Kind(first);
  if (encoding) {
    const decoder = new TextDecoder(encoding);
    for (const chunk of prepend(first, bytes)) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  } else {
    const marked = first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf;
    yield* prepend(marked ? first.subarray(3) : first, bytes);
  }
}
