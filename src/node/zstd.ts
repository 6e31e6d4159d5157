/**
 * Unpacks zstd (RFC 8878) block by block. The library does not test a frame's checksum, and a damaged file must not
 * turn into another formula, so the frames are followed here.
 */
import { Decompress } from 'fzstd';
import xxhash from 'xxhash-wasm';
import { concatenate } from '../formats/text.js';

const SKIPPABLE_MAGIC = 0x184d2a50;
const HAS_CHECKSUM = 4;
const IS_SINGLE_SEGMENT = 32;
const RUN_BLOCK = 1;
const SKIP_BYTES = 1 << 16;

class Source {
  private held: Uint8Array = new Uint8Array(0);

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async has(count: number): Promise<boolean> {
    while (this.held.length < count) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.held = concatenate([this.held, next.value]);
    }
    return true;
  }

  async take(count: number): Promise<Uint8Array> {
    if (!(await this.has(count))) throw new Error('the frame is cut short');
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return taken;
  }
}

function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => 256 * value + byte, 0);
}

export async function* unpackZstd(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { create64 } = await xxhash();
  const source = new Source(chunks[Symbol.asyncIterator]());
  while (await source.has(1)) {
    const magic = await source.take(4);
    if ((littleEndian(magic) & ~15) === SKIPPABLE_MAGIC) {
      let left = littleEndian(await source.take(4));
      for (; left > 0; left -= SKIP_BYTES) await source.take(Math.min(left, SKIP_BYTES));
      continue;
    }
    const hash = create64();
    const unpacked: Uint8Array[] = [];
    const stream = new Decompress((chunk) => {
      hash.update(chunk);
      unpacked.push(chunk);
    });
    const [flags] = await source.take(1);
    stream.push(concatenate([magic, Uint8Array.of(flags), await source.take(headerBytes(flags))]));
    for (let isLast = false; !isLast;) {
      const head = await source.take(3);
      isLast = (head[0] & 1) === 1;
      const length = ((head[0] >> 1) & 3) === RUN_BLOCK ? 1 : littleEndian(head) >> 3;
      stream.push(concatenate([head, await source.take(length)]));
      yield* unpacked.splice(0);
    }
    const checksum = await source.take(flags & HAS_CHECKSUM ? 4 : 0);
    stream.push(checksum, true);
    if (checksum.length > 0 && littleEndian(checksum) !== Number(BigInt.asUintN(32, hash.digest()))) {
      throw new Error('the checksum differs');
    }
    yield* unpacked;
  }
}

/** The window size, the dictionary's number and the content size, as far as the flags announce them. */
function headerBytes(flags: number): number {
  const single = flags & IS_SINGLE_SEGMENT ? 1 : 0;
  return 1 - single + [0, 1, 2, 4][flags & 3] + [single, 2, 4, 8][flags >> 6];
}
