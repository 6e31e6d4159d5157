/** What the unpackers share: their input, and their complaints about it. */
import { concatenate } from '../../formats/text.js';
import { InputError } from '../../work/errors.js';

export type Chunks = AsyncIterable<Uint8Array>;

const SKIP_BYTES = 1 << 16;

/** The data breaks its format. No other failure may be blamed on the file. */
export class Damaged extends Error {}

export function demand(condition: boolean): asserts condition {
  if (!condition) throw new Damaged();
}

/** The error for a sound file that we cannot read. */
export function unsupported(program: string, feature: string): InputError {
  return new InputError(`${feature} is not supported: unpack the file with ${program} first`);
}

export function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => 256 * value + byte, 0);
}

export class Source {
  /** The number of bytes taken so far. */
  position = 0;
  private held: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  async take(count: number): Promise<Uint8Array> {
    demand(await this.has(count));
    return this.advance(count);
  }

  async number(bytes: number): Promise<number> {
    return littleEndian(await this.take(bytes));
  }

  async skip(count: number): Promise<void> {
    for (let left = count; left > 0; left -= SKIP_BYTES) await this.take(Math.min(left, SKIP_BYTES));
  }

  /** Passes the zeros with which streams are padded, and tells whether anything follows. */
  async skipPadding(): Promise<boolean> {
    while (await this.has(1)) {
      let zeros = 0;
      while (zeros < this.held.length && this.held[zeros] === 0) zeros++;
      this.advance(zeros);
      if (this.held.length > 0) return true;
    }
    return false;
  }

  private advance(count: number): Uint8Array {
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    this.position += count;
    return taken;
  }

  private async has(count: number): Promise<boolean> {
    while (this.held.length < count) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.held = concatenate([this.held, next.value]);
    }
    return true;
  }
}
