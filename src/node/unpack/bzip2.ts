/**
 * Unpacks bzip2 block by block. The library's stream would unpack a megabyte of input in one go, which can stand
 * for a terabyte, so its block decoder is driven here.
 */
import bitIterator, { type Bits } from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { MAGIC } from '../../formats/compression.js';
import { startsWith } from '../../formats/text.js';
import { type Chunks, Damaged, demand, unsupported } from './source.js';

/** A stream's level, from 1 to 9, times this is the size of its blocks. */
const SYMBOLS_PER_LEVEL = 100_000;
/** The decoder cannot wait for input, so it starts on a block with more in hand than a packer makes of one. */
const LOOKAHEAD_BYTES = 1 << 20;
const PIECE_BYTES = 1 << 18;

export async function* unpackBzip2(chunks: Chunks): Chunks {
  const decoder = new Decoder();
  for await (const chunk of chunks) {
    decoder.add(chunk);
    while (decoder.unread > LOOKAHEAD_BYTES) yield* decoder.step();
  }
  while (decoder.unread > 0) yield* decoder.step();
  demand(!decoder.isInStream);
}

class Decoder {
  private readonly held: Uint8Array[] = [];
  private given = 0;
  private bits?: Bits;
  private symbols = new Int32Array(0);
  /** Of the blocks so far; null between streams. */
  private checksum: number | null = null;

  get unread(): number {
    return this.given - (this.bits?.bytesRead ?? 0);
  }

  get isInStream(): boolean {
    return this.checksum !== null;
  }

  add(chunk: Uint8Array): void {
    if (chunk.length > 0) this.held.push(chunk);
    this.given += chunk.length;
  }

  /** Reads a block or the end of a stream, and any header before it. Returns at least one piece of output. */
  step(): Uint8Array[] {
    const bits = (this.bits ??= bitIterator(() => this.nextChunk()));
    if (this.checksum === null && !this.readHeader(bits)) return [new Uint8Array(0)];
    const pieces: Uint8Array[] = [];
    let piece = new Uint8Array(PIECE_BYTES);
    let length = 0;
    const write = (byte: number): void => {
      piece[length++] = byte;
      if (length < PIECE_BYTES) return;
      pieces.push(piece);
      piece = new Uint8Array(PIECE_BYTES);
      length = 0;
    };
    try {
      this.checksum = bzip2.decompress(bits, write, this.symbols, this.symbols.length, this.checksum ?? 0);
    } catch (error) {
      const { name, message } = error as Error;
      if (name !== 'Bzip2Error') throw error;
      throw message.includes('obsolete')
        ? unsupported('bzip2', 'the randomised block of early bzip2')
        : new Damaged();
    }
    return [...pieces, piece.slice(0, length)];
  }

  /** False if it has found only zeros, with which tapes and disk images pad a file. */
  private readHeader(bits: Bits): boolean {
    let first = bits(8);
    for (let left = Math.min(this.unread, PIECE_BYTES); first === 0 && left > 0; left--) first = bits(8);
    if (first === 0) return false;
    demand(startsWith(Uint8Array.of(first, bits(8), bits(8)), MAGIC.bzip2));
    const level = bits(8) - '0'.charCodeAt(0);
    demand(level >= 1 && level <= 9);
    if (SYMBOLS_PER_LEVEL * level > this.symbols.length)
      this.symbols = new Int32Array(SYMBOLS_PER_LEVEL * level);
    // The library makes its work arrays when it reads a header, so it gets one.
    const header = [0x425a68, '0'.charCodeAt(0) + level];
    bzip2.header(() => header.shift()!);
    return true;
  }

  private nextChunk(): Uint8Array {
    demand(this.held.length > 0);
    return this.held.shift()!;
  }
}
