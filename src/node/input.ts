/** Reads files and standard input in chunks, unpacked, under the user's limits. */
import { closeSync, constants, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { compressionOf, MAGIC_BYTES, refuseOtherCompression } from '../formats/compression.js';
import { CHUNK_BYTES, type Reader } from '../formats/reader.js';
import { checkInputSize, concatenate } from '../formats/text.js';
import { asStop, breathe, enforce, type Limits, needsBreath, untilStopped } from '../work/drive.js';
import { InputError } from '../work/errors.js';
import { asFileError } from './file-errors.js';

const PAGE_BYTES = 4096;

export type Chunks = AsyncGenerator<Uint8Array, void, void>;

/** How messages name a path; `-` is standard input. */
export function displayName(path: string): string {
  return path === '-' ? '<stdin>' : path;
}

/** Feeds a file, or standard input for `-`, to a reader. */
export async function readWith<Result>(
  path: string,
  reader: Reader<Result>,
  limits: Limits = {},
): Promise<Result> {
  return reading(path, limits, async (chunks) => {
    for await (const chunk of chunks) reader.push(chunk);
    return reader.finish();
  });
}

/** Lets `consume` work through the unpacked chunks of a file, and gives its errors the file's name. */
export async function reading<Result>(
  path: string,
  limits: Limits,
  consume: (chunks: Chunks) => Promise<Result>,
): Promise<Result> {
  try {
    return await untilStopped(consume(unpacked(rawChunks(path), limits)), limits);
  } catch (error) {
    if (error instanceof InputError) error.file ??= displayName(path);
    throw asStop(asFileError(error, 'read', displayName(path)));
  }
}

/** The first `bytes` of a stream or all of it, and the stream again from its start. */
export async function peek(chunks: Chunks, bytes: number): Promise<[head: Uint8Array, whole: Chunks]> {
  const held: Uint8Array[] = [];
  for (let total = 0; total < bytes;) {
    const next = await chunks.next();
    if (next.done) break;
    held.push(next.value);
    total += next.value.length;
  }
  async function* whole(): Chunks {
    try {
      yield* held;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  return [concatenate(held).subarray(0, bytes), whole()];
}

async function* unpacked(raw: Chunks, limits: Limits): Chunks {
  const [head, whole] = await peek(paced(raw, limits), MAGIC_BYTES);
  refuseOtherCompression(head);
  const compression = compressionOf(head);
  if (!compression) return yield* whole;
  const { decompress } = await import('./decompress.js');
  try {
    yield* paced(decompress(compression, whole, limits), limits);
  } finally {
    // Closes the file. Not awaited, since a read from a pipe may still be waiting.
    whole.return().catch(() => {});
  }
}

/** The same bytes in small chunks, under the limits. Packed data needs this too: it may unpack to nothing. */
async function* paced(chunks: AsyncIterable<Uint8Array>, limits: Limits): Chunks {
  let total = 0;
  for await (const chunk of chunks) {
    checkInputSize((total += chunk.length));
    let at = 0;
    do {
      enforce(limits);
      if (at < chunk.length) yield chunk.subarray(at, at + CHUNK_BYTES);
      if (needsBreath()) await breathe();
    } while ((at += CHUNK_BYTES) < chunk.length);
  }
}

async function* rawChunks(path: string): Chunks {
  if (path === '-') return yield* process.stdin;
  const status = statSync(path);
  // A pipe may keep a read waiting. As a socket it blocks no thread, which Node would wait for even at exit.
  if (status.isFIFO()) {
    const { Socket } = await import('node:net');
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    return yield* new Socket({ fd, readable: true, writable: false });
  }
  if (!status.isFile()) return yield* createReadStream(path);
  checkInputSize(status.size);
  // Clearing a whole chunk takes longer than reading a small file. Those in /proc give their size as 0.
  const chunkBytes = Math.min(CHUNK_BYTES, Math.max(status.size, PAGE_BYTES));
  const file = openSync(path, 'r');
  try {
    for (;;) {
      const chunk = new Uint8Array(chunkBytes);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}
