/** Streaming decompression. Each library loads only when a file needs it. */
import { Readable } from 'node:stream';
import type { Compression } from '../formats/compression.js';
import { InputError } from '../work/errors.js';

type Chunks = AsyncIterable<Uint8Array>;

/** A few bytes of bzip2 can stand for megabytes, and the library unpacks all that it is given. */
const SIP_BYTES = 1024;

const DECOMPRESSORS: Record<Compression, (chunks: Chunks) => Chunks> = {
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
    const { XzReadableStream } = (await import('xz-decompress')).default;
    yield* new XzReadableStream(Readable.toWeb(Readable.from(chunks)) as ReadableStream<Uint8Array>);
  },

  async *bzip2(chunks) {
    const stream = (await import('unbzip2-stream')).default();
    const unpacked: Uint8Array[] = [];
    stream.on('data', (chunk: Uint8Array) => unpacked.push(chunk));
    stream.on('error', (error: unknown) => {
      throw error;
    });
    for await (const sip of sips(chunks)) {
      stream.write(Buffer.from(sip));
      yield* unpacked.splice(0);
    }
    stream.end();
    yield* unpacked;
  },

  async *zstd(chunks) {
    yield* (await import('./zstd.js')).unpackZstd(chunks);
  },
};

async function* sips(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SIP_BYTES) yield chunk.subarray(at, at + SIP_BYTES);
  }
}

export async function* decompress(compression: Compression, chunks: Chunks): Chunks {
  try {
    yield* DECOMPRESSORS[compression](chunks);
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw error;
    throw new InputError(`the ${compression} data is damaged or truncated`);
  }
}
