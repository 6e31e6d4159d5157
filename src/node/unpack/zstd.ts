/**
 * Follows the frames of zstd (RFC 8878), and has their blocks decoded one by one. Node's own stream is not left to
 * do that: some releases stop after the first frame, or take a file that is cut short for whole.
 */
import type { Transform } from 'node:stream';
import { MAGIC, SKIPPABLE_MAGIC } from '../../formats/compression.js';
import { concatenate, startsWith } from '../../formats/text.js';
import { limitReached, type Limits } from '../../work/drive.js';
import { pastLimit } from '../../work/errors.js';
import { builtin } from '../builtin.js';
import { type Chunks, Damaged, demand, littleEndian, type Source, unsupported } from './source.js';
import { BlockDecoder, MOST_BLOCK_BYTES, RUN } from './zstd-blocks.js';

const HAS_CHECKSUM = 4;
const RESERVED = 8;
const IS_SINGLE_SEGMENT = 32;
/** As for the zstd program, unless it is given a flag. */
const MAX_WINDOW_MEGABYTES = 128;

/** Node has it from 22.15 on. */
const { createZstdDecompress } = builtin('node:zlib') as {
  createZstdDecompress?: (options: { chunkSize: number }) => Transform;
};

export async function* unpackZstd(source: Source, limits: Limits): Chunks {
  while (await source.skipPadding()) {
    const magic = await source.take(4);
    if ((littleEndian(magic) & ~15) === SKIPPABLE_MAGIC) await source.skip(await source.number(4));
    else {
      demand(startsWith(magic, MAGIC.zstd));
      yield* unpackFrame(source, limits);
    }
  }
}

async function* unpackFrame(source: Source, limits: Limits): Chunks {
  const { bytes, window, size } = await readHeader(source);
  const native =
    createZstdDecompress && new NativeDecoder(createZstdDecompress({ chunkSize: MOST_BLOCK_BYTES }), bytes);
  const decoder = native ?? new BlockDecoder(window, limits);
  let total = 0;
  try {
    for (let isLast = false; !isLast;) {
      const head = await source.take(3);
      isLast = (head[0] & 1) === 1;
      const length = ((head[0] >> 1) & 3) === RUN ? 1 : littleEndian(head) >> 3;
      demand(length <= MOST_BLOCK_BYTES);
      const piece = await decoder.block(head, await source.take(length));
      total += piece.length;
      yield piece;
    }
    const rest = await decoder.finish(await source.take(bytes[0] & HAS_CHECKSUM ? 4 : 0));
    demand(size === undefined || size === total + rest.length);
    yield rest;
  } finally {
    native?.close();
  }
}

async function readHeader(source: Source): Promise<{ bytes: Uint8Array; window: number; size?: number }> {
  const flags = await source.number(1);
  demand((flags & RESERVED) === 0);
  const single = flags & IS_SINGLE_SEGMENT ? 1 : 0;
  const windowField = await source.take(1 - single);
  const dictionary = await source.take([0, 1, 2, 4][flags & 3]);
  const sizeField = await source.take([single, 2, 4, 8][flags >> 6]);
  if (littleEndian(dictionary) !== 0) throw unsupported('zstd -D', 'zstd with a dictionary');
  const size =
    sizeField.length > 0 ? littleEndian(sizeField) + (sizeField.length === 2 ? 256 : 0) : undefined;
  const window = single ? size! : 2 ** (10 + (windowField[0] >> 3)) * (1 + (windowField[0] & 7) / 8);
  if (window > MAX_WINDOW_MEGABYTES * 2 ** 20) throw pastLimit(MAX_WINDOW_MEGABYTES, 'MB of zstd window');
  return { bytes: concatenate([Uint8Array.of(flags), windowField, dictionary, sizeField]), window, size };
}

/** Node's own zstd, for one frame. */
class NativeDecoder {
  private readonly output: Uint8Array[] = [];
  private unsent: Uint8Array[];
  private fail?: (error: NodeJS.ErrnoException) => void;

  constructor(
    private readonly stream: Transform,
    header: Uint8Array,
  ) {
    this.unsent = [Uint8Array.from(MAGIC.zstd), header];
    stream
      .on('data', (piece: Uint8Array) => this.output.push(piece))
      .on('error', (error) => this.fail?.(error));
  }

  block(head: Uint8Array, body: Uint8Array): Promise<Uint8Array> {
    const input = concatenate([...this.unsent, head, body]);
    this.unsent = [];
    // The last block waits for the checksum, since the stream may end by itself with the frame.
    if (head[0] & 1) this.unsent.push(input);
    return this.outputOf((done) =>
      head[0] & 1 ? done() : this.stream.write(input, (error) => error ?? done()),
    );
  }

  finish(checksum: Uint8Array): Promise<Uint8Array> {
    return this.outputOf((done) => this.stream.on('end', done).end(concatenate([...this.unsent, checksum])));
  }

  close(): void {
    this.stream.destroy();
  }

  private outputOf(feed: (done: () => void) => unknown): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      this.fail = ({ code }) =>
        reject(code === 'ZSTD_error_memory_allocation' ? limitReached('memory') : new Damaged());
      feed(() => resolve(concatenate(this.output.splice(0))));
    });
  }
}
