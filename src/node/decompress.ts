/** Streaming decompression. None of it needs WebAssembly, whose reservations fail under `ulimit -v`. */
import type { Compression } from '../formats/compression.js';
import type { Limits } from '../work/drive.js';
import { InputError } from '../work/errors.js';
import { type Chunks, Damaged, Source } from './unpack/source.js';

export async function* decompress(compression: Compression, chunks: Chunks, limits: Limits): Chunks {
  try {
    if (compression === 'gzip') yield* (await import('./unpack/gzip.js')).unpackGzip(chunks);
    else if (compression === 'bzip2') yield* (await import('./unpack/bzip2.js')).unpackBzip2(chunks);
    else if (compression === 'xz')
      yield* (await import('./unpack/xz.js')).unpackXz(new Source(chunks), limits);
    else yield* (await import('./unpack/zstd.js')).unpackZstd(new Source(chunks), limits);
  } catch (error) {
    throw error instanceof Damaged
      ? new InputError(`the ${compression} data is damaged or truncated`)
      : error;
  }
}
