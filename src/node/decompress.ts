/** Streaming decompression. Each library loads only when a file needs it. */
import { Readable } from 'node:stream';
import type { Compression } from '../formats/compression.js';
import type { Limits } from '../work/drive.js';
import { InputError, QbfError } from '../work/errors.js';

type Chunks = AsyncIterable<Uint8Array>;

const DECOMPRESSORS: Record<Compression, (chunks: Chunks, limits: Limits) => Chunks> = {
  async *gzip(chunks) {
    const { createGunzip } = await import('node:zlib');
    const source = Readable.from(chunks);
    const gunzip = createGunzip({ chunkSize: 1 << 18 });
    source.on('error', (error) => gunzip.destroy(error));
    try {
      yield* source.pipe(gunzip);
    } finally {
      source.destroy();
    }
  },

  async *xz(chunks) {
    const xz = await import('xz-decompress');
    const { XzReadableStream } = xz.default ?? xz;
    yield* new XzReadableStream(Readable.toWeb(Readable.from(chunks)) as ReadableStream<Uint8Array>);
  },

  async *bzip2(chunks) {
    yield* (await import('./bzip2.js')).unpackBzip2(chunks);
  },

  async *zstd(chunks, limits) {
    yield* (await import('./zstd.js')).unpackZstd(chunks, limits);
  },
};

export async function* decompress(compression: Compression, chunks: Chunks, limits: Limits): Chunks {
  try {
    yield* DECOMPRESSORS[compression](chunks, limits);
  } catch (error) {
    if (error instanceof QbfError || (error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(`the ${compression} data is damaged or truncated`);
  }
}
