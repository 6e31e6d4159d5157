/** The entropy codes of zstd (RFC 8878, section 4): finite-state tables and Huffman tables. */
import { demand } from './source.js';

const LONGEST_HUFFMAN_CODE = 11;
const WEIGHT_ACCURACY = 6;

const highestBit = (value: number): number => 31 - Math.clz32(value);

/** Up to 25 bits from a place in the bytes, lowest first. Those outside count as zeros. */
function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  const at = position >> 3;
  let word = 0;
  if (at >= 0 && at + 3 < bytes.length)
    word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  else
    for (let index = Math.max(at, 0); index < Math.min(at + 4, bytes.length); index++)
      word |= bytes[index] << (8 * (index - at));
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** A stream that is read from its end, which its highest set bit marks. */
export class BackwardBits {
  /** Negative once more has been read than there was. */
  left: number;

  constructor(readonly bytes: Uint8Array) {
    demand(bytes[bytes.length - 1] > 0);
    this.left = 8 * (bytes.length - 1) + highestBit(bytes[bytes.length - 1]);
  }

  read(count: number): number {
    return count === 0 ? 0 : bitsAt(this.bytes, (this.left -= count), count);
  }
}

/** A finite-state code. Each state stands for a symbol, and says how to find the next state. */
export class StateTable {
  readonly symbols: Uint8Array;
  private readonly widths: Uint8Array;
  private readonly bases: Uint16Array;

  /** The shares of the symbols add up to `2 ** accuracy`. A share of -1 is one state, for a very rare symbol. */
  constructor(
    shares: readonly number[],
    readonly accuracy: number,
  ) {
    const size = 1 << accuracy;
    const symbols = (this.symbols = new Uint8Array(size));
    this.widths = new Uint8Array(size);
    this.bases = new Uint16Array(size);
    let end = size;
    for (let symbol = 0; symbol < shares.length; symbol++) if (shares[symbol] < 0) symbols[--end] = symbol;
    for (let symbol = 0, at = 0; symbol < shares.length; symbol++) {
      for (let count = 0; count < shares[symbol]; count++) {
        symbols[at] = symbol;
        do at = (at + (size >> 1) + (size >> 3) + 3) & (size - 1);
        while (at >= end);
      }
    }
    const ranks = shares.map(Math.abs);
    for (let state = 0; state < size; state++) {
      const rank = ranks[symbols[state]]++;
      this.widths[state] = accuracy - highestBit(rank);
      this.bases[state] = (rank << this.widths[state]) - size;
    }
  }

  next(state: number, bits: BackwardBits): number {
    return this.bases[state] + bits.read(this.widths[state]);
  }
}

/** The table that the bytes start with, and the bytes after it. */
export function readStateTable(
  bytes: Uint8Array,
  symbolCount: number,
  mostAccuracy: number,
): [StateTable, Uint8Array] {
  const accuracy = 5 + (bytes[0] & 15);
  demand(accuracy <= mostAccuracy);
  const shares: number[] = [];
  let position = 4;
  for (let left = 1 << accuracy; left > 0;) {
    // Of the values up to left + 1, the smallest take a bit less.
    const width = highestBit(left + 1);
    const shortValues = (2 << width) - 2 - left;
    let value = bitsAt(bytes, position, width);
    position += width;
    if (value >= shortValues && bitsAt(bytes, position++, 1) === 1) value += (1 << width) - shortValues;
    shares.push(value - 1);
    left -= Math.abs(value - 1);
    for (let zeros = 3; value === 1 && zeros === 3; position += 2) {
      zeros = bitsAt(bytes, position, 2);
      for (let count = 0; count < zeros; count++) shares.push(0);
    }
    demand(shares.length <= symbolCount && position <= 8 * bytes.length);
  }
  return [new StateTable(shares, accuracy), bytes.subarray((position + 7) >> 3)];
}

export class HuffmanTable {
  private readonly width: number;
  /** For each value of the next `width` bits: the symbol, and in the high byte the length of its code. */
  private readonly entries: Uint16Array;

  /** The weight of the last symbol is left out: it fills the table. */
  constructor(given: readonly number[]) {
    demand(given.length < 256 && given.every((weight) => weight <= LONGEST_HUFFMAN_CODE));
    const total = given.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
    this.width = highestBit(total) + 1;
    const rest = (1 << this.width) - total;
    demand(total > 0 && this.width <= LONGEST_HUFFMAN_CODE && (rest & (rest - 1)) === 0);
    const weights = [...given, highestBit(rest) + 1];
    this.entries = new Uint16Array(1 << this.width);
    for (let weight = 1, at = 0; weight <= this.width; weight++) {
      for (let symbol = 0; symbol < weights.length; symbol++) {
        if (weights[symbol] !== weight) continue;
        this.entries.fill(symbol | ((this.width + 1 - weight) << 8), at, (at += 1 << (weight - 1)));
      }
    }
  }

  decode(stream: Uint8Array, output: Uint8Array): void {
    const { width, entries } = this;
    let { left } = new BackwardBits(stream);
    for (let at = 0; at < output.length; at++) {
      const entry = entries[bitsAt(stream, left - width, width)];
      output[at] = entry;
      left -= entry >> 8;
    }
    demand(left === 0);
  }
}

/** The table that the bytes start with, and the bytes after it. */
export function readHuffmanTable(bytes: Uint8Array): [HuffmanTable, Uint8Array] {
  const plainCount = bytes[0] - 127;
  const end = 1 + (plainCount > 0 ? (plainCount + 1) >> 1 : bytes[0]);
  demand(end <= bytes.length);
  const weights =
    plainCount > 0
      ? Array.from({ length: plainCount }, (_, at) => (bytes[1 + (at >> 1)] >> (at & 1 ? 0 : 4)) & 15)
      : codedWeights(bytes.subarray(1, end));
  return [new HuffmanTable(weights), bytes.subarray(end)];
}

/** Two states take turns until the bits run out. */
function codedWeights(bytes: Uint8Array): number[] {
  const [table, stream] = readStateTable(bytes, LONGEST_HUFFMAN_CODE + 2, WEIGHT_ACCURACY);
  const bits = new BackwardBits(stream);
  let [state, other] = [bits.read(table.accuracy), bits.read(table.accuracy)];
  const weights: number[] = [];
  while (bits.left >= 0 && weights.length < 256) {
    weights.push(table.symbols[state]);
    [state, other] = [other, table.next(state, bits)];
  }
  return [...weights, table.symbols[state]];
}
