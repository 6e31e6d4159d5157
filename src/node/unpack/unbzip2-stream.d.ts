declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export interface Bits {
    (count: number): number;
    bytesRead: number;
  }
  export default function bitIterator(nextChunk: () => Uint8Array | undefined): Bits;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  import type { Bits } from 'unbzip2-stream/lib/bit_iterator.js';

  const bzip2: {
    /** Returns the stream's level. */
    header(bits: (count: number) => number): number;
    /** Unpacks one block, and returns the stream's checksum so far, or null at its end. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      symbols: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
