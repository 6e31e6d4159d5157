/** Decodes the blocks of one zstd frame (RFC 8878, section 3.1.1.2), for a Node that has no zstd of its own. */
import type { Limits } from '../../work/drive.js';
import { Xxh64 } from './checksums.js';
import { History } from './history.js';
import { demand, littleEndian } from './source.js';
import {
  BackwardBits,
  type HuffmanTable,
  readHuffmanTable,
  readStateTable,
  StateTable,
} from './zstd-entropy.js';

export const MOST_BLOCK_BYTES = 1 << 17;
/** The kinds of block, and of the literals in one. Literals of a fourth kind use the Huffman table before. */
export const [RAW, RUN, CODED] = [0, 1, 2];
/** How a table of the sequences is given. The fourth way is to keep the table before. */
const [PREDEFINED, SINGLE, DESCRIBED] = [0, 1, 2];

const times = (count: number, value: number): number[] => Array<number>(count).fill(value);

/** A code for a length stands for a base, to which so many more bits are added. */
const LITERAL_BITS = [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const MATCH_BITS = [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const basesOf = (bits: number[], next: number): number[] =>
  bits.map((count) => (next += 1 << count) - (1 << count));
const LITERAL_BASES = basesOf(LITERAL_BITS, 0);
const MATCH_BASES = basesOf(MATCH_BITS, 3);

/** The codes of literal lengths, offsets and match lengths, in the order of their tables. */
const CODES = [
  {
    symbolCount: LITERAL_BITS.length,
    mostAccuracy: 9,
    predefined: new StateTable(
      [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
      6,
    ),
  },
  {
    // Larger codes lie beyond any window that we take.
    symbolCount: 30,
    mostAccuracy: 8,
    predefined: new StateTable([...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)], 5),
  },
  {
    symbolCount: MATCH_BITS.length,
    mostAccuracy: 9,
    predefined: new StateTable([1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)], 6),
  },
];

export class BlockDecoder {
  private readonly history: History;
  private readonly checksum = new Xxh64();
  private readonly tables: StateTable[] = [];
  private huffman?: HuffmanTable;
  /** The last three distances, latest first. */
  private readonly distances = Int32Array.of(1, 4, 8);

  constructor(
    private readonly window: number,
    limits: Limits,
  ) {
    this.history = new History(window, limits);
  }

  block(head: Uint8Array, body: Uint8Array): Uint8Array {
    const kind = (head[0] >> 1) & 3;
    const size = littleEndian(head) >> 3;
    const most = Math.min(this.window, MOST_BLOCK_BYTES);
    demand(kind === CODED || (kind < CODED && size <= most));
    this.history.begin(most);
    if (kind === CODED) this.sequences(...this.literals(body), this.history.end + most);
    else this.history.append(kind === RAW ? body : new Uint8Array(size).fill(body[0]));
    const piece = this.history.piece();
    this.checksum.update(piece);
    return piece;
  }

  finish(checksum: Uint8Array): Uint8Array {
    demand(checksum.length === 0 || Buffer.compare(checksum, this.checksum.digest()) === 0);
    return new Uint8Array(0);
  }

  private literals(block: Uint8Array): [literals: Uint8Array, rest: Uint8Array] {
    const kind = block[0] & 3;
    const form = (block[0] >> 2) & 3;
    if (kind < CODED) {
      const start = [1, 2, 1, 3][form];
      const size = littleEndian(block.subarray(0, start)) >> (start === 1 ? 3 : 4);
      const end = start + (kind === RAW ? size : 1);
      return [
        kind === RAW ? block.subarray(start, end) : new Uint8Array(size).fill(block[start]),
        block.subarray(end),
      ];
    }
    const start = [3, 3, 4, 5][form];
    const sizes = Math.floor(littleEndian(block.subarray(0, start)) / 16);
    const range = 2 ** (4 * start - 2);
    const end = start + Math.floor(sizes / range);
    const literals = new Uint8Array(sizes % range);
    let streams = block.subarray(start, end);
    if (kind === CODED) [this.huffman, streams] = readHuffmanTable(streams);
    demand(this.huffman !== undefined);
    const count = form === 0 ? 1 : 4;
    const share = Math.ceil(literals.length / count);
    // All streams but the last have their lengths in front.
    for (let index = 0, at = 2 * (count - 1); index < count; index++) {
      const length =
        index < count - 1 ? littleEndian(streams.subarray(2 * index, 2 * index + 2)) : streams.length;
      this.huffman.decode(
        streams.subarray(at, (at += length)),
        literals.subarray(index * share, (index + 1) * share),
      );
    }
    return [literals, block.subarray(end)];
  }

  private sequences(literals: Uint8Array, section: Uint8Array, end: number): void {
    const [first] = section;
    const start = first < 128 ? 1 : first < 255 ? 2 : 3;
    demand(start <= section.length);
    const count = [first, 256 * (first - 128) + section[1], 0x7f00 + littleEndian(section.subarray(1, 3))][
      start - 1
    ];
    const used = count > 0 ? this.execute(count, this.readTables(section.subarray(start)), literals, end) : 0;
    demand(this.history.end + literals.length - used <= end);
    this.history.append(literals.subarray(used));
  }

  private readTables(section: Uint8Array): BackwardBits {
    let rest = section.subarray(1);
    CODES.forEach(({ symbolCount, mostAccuracy, predefined }, index) => {
      const mode = (section[0] >> (6 - 2 * index)) & 3;
      if (mode === PREDEFINED) this.tables[index] = predefined;
      else if (mode === DESCRIBED)
        [this.tables[index], rest] = readStateTable(rest, symbolCount, mostAccuracy);
      else if (mode === SINGLE) {
        demand(rest[0] < symbolCount);
        this.tables[index] = new StateTable([...times(rest[0], 0), 1], 0);
        rest = rest.subarray(1);
      }
      demand(this.tables[index] !== undefined);
    });
    return new BackwardBits(rest);
  }

  /** Each sequence is some literals and a match. Returns the number of literals used. */
  private execute(count: number, bits: BackwardBits, literals: Uint8Array, end: number): number {
    const { history } = this;
    const { bytes } = history;
    const [literalTable, offsetTable, matchTable] = this.tables;
    let literalState = bits.read(literalTable.accuracy);
    let offsetState = bits.read(offsetTable.accuracy);
    let matchState = bits.read(matchTable.accuracy);
    let used = 0;
    while (count-- > 0) {
      const offsetBits = offsetTable.symbols[offsetState];
      const matchCode = matchTable.symbols[matchState];
      const literalCode = literalTable.symbols[literalState];
      // One read holds 25 bits at most.
      const lowBits = Math.min(offsetBits, 24);
      const offset = (1 << offsetBits) + (bits.read(offsetBits - lowBits) << lowBits) + bits.read(lowBits);
      const length = MATCH_BASES[matchCode] + bits.read(MATCH_BITS[matchCode]);
      const plain = LITERAL_BASES[literalCode] + bits.read(LITERAL_BITS[literalCode]);
      demand(used + plain <= literals.length && history.end + plain + length <= end);
      for (let left = plain; left > 0; left--) bytes[history.end++] = literals[used++];
      history.match(this.distance(offset, plain), length);
      if (count === 0) break;
      literalState = literalTable.next(literalState, bits);
      matchState = matchTable.next(matchState, bits);
      offsetState = offsetTable.next(offsetState, bits);
    }
    demand(bits.left === 0);
    return used;
  }

  /** Offsets up to 3 repeat an earlier distance. The latest one cannot follow its own match, so then they shift. */
  private distance(offset: number, plain: number): number {
    const { distances } = this;
    const age = offset > 3 ? 3 : plain === 0 ? offset : offset - 1;
    const distance = offset > 3 ? offset - 3 : age === 3 ? distances[0] - 1 : distances[age];
    if (age > 1) distances[2] = distances[1];
    if (age > 0) distances[1] = distances[0];
    return (distances[0] = distance);
  }
}
