import { Readable } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { limitReached } from '../../work/drive.js';
import { type Chunks, Damaged } from './source.js';

const PIECE_BYTES = 1 << 18;
const MOST_BYTES_AT_ONCE = 1 << 22;

export async function* unpackGzip(chunks: Chunks): Chunks {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  const second = await iterator.next();
  async function* all(): Chunks {
    for (const { done, value } of [first, second]) if (!done) yield value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const whole = second.done && atOnce(first.value);
  yield* whole ? [whole] : streamed(all());
}

/** A stream and its threads take longer to start than a small file takes to unpack. The stream explains a failure. */
function atOnce(packed: Uint8Array): Uint8Array | undefined {
  try {
    return gunzipSync(packed, { maxOutputLength: MOST_BYTES_AT_ONCE, chunkSize: PIECE_BYTES });
  } catch {
    return undefined;
  }
}

async function* streamed(chunks: Chunks): Chunks {
  const source = Readable.from(chunks);
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  source.on('error', (error) => gunzip.destroy(error));
  try {
    yield* source.pipe(gunzip);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'Z_MEM_ERROR') throw limitReached('memory');
    throw code?.startsWith('Z_') ? new Damaged() : error;
  } finally {
    source.destroy();
  }
}
