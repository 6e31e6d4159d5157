/** Unpacks xz: streams of blocks of LZMA2 chunks, each stream with an index of its blocks. */
import { MAGIC } from '../../formats/compression.js';
import { startsWith } from '../../formats/text.js';
import type { Limits } from '../../work/drive.js';
import { builtin } from '../builtin.js';
import { type Checksum, Crc, crc32, wordBytes } from './checksums.js';
import { History } from './history.js';
import { Lzma } from './lzma.js';
import { type Chunks, demand, type Source, unsupported } from './source.js';

const [CRC32, CRC64, SHA256] = [1, 4, 10];
const [DELTA, LZMA2] = [3, 0x21];
const BRANCH_FILTERS = ['x86', 'PowerPC', 'IA-64', 'ARM', 'ARM-Thumb', 'SPARC', 'ARM64', 'RISC-V'];
const FIRST_BRANCH_FILTER = 4;
const [HAS_PACKED_SIZE, HAS_SIZE] = [0x40, 0x80];
const FOOTER_MAGIC = [0x59, 0x5a];
/** The first byte of an LZMA2 chunk: stored bytes, or from `PACKED` on, packed ones after more and more resets. */
const [END, STORED_AFRESH, STORED] = [0, 1, 2];
const [PACKED, NEW_STATE, NEW_PROPERTIES, NEW_DICTIONARY] = [0x80, 0xa0, 0xc0, 0xe0];

export async function* unpackXz(source: Source, limits: Limits): Chunks {
  while (await source.skipPadding()) {
    const header = await source.take(12);
    demand(startsWith(header, MAGIC.xz));
    const flags = verified(header.subarray(6));
    if (flags[0] !== 0 || flags[1] > 15) throw unsupported('xz', 'this later version of the xz format');
    // The index repeats the sizes of the blocks, so we can tell its length and its checksum beforehand.
    const records: number[] = [];
    let count = 0;
    for (let words; (words = await source.number(1)) !== 0; count++)
      records.push(...(yield* unpackBlock(source, words, flags[1], limits)).flatMap(varint));
    const index = Uint8Array.from([0, ...varint(count), ...records]);
    const padded = Buffer.concat([index], index.length + (-index.length & 3));
    demand(padded.equals(verified(Buffer.concat([Uint8Array.of(0), await source.take(padded.length + 3)]))));
    const footer = Buffer.concat([wordBytes(padded.length / 4), flags]);
    demand(Buffer.concat([crc32(footer), footer, Buffer.from(FOOTER_MAGIC)]).equals(await source.take(12)));
  }
}

/** Returns the block's packed and unpacked size, as the index has them. */
async function* unpackBlock(
  source: Source,
  headerWords: number,
  checkType: number,
  limits: Limits,
): AsyncGenerator<Uint8Array, number[]> {
  const start = source.position - 1;
  const header = verified(
    Buffer.concat([Uint8Array.of(headerWords), await source.take(4 * headerWords + 3)]),
  );
  const checksum = checksumOf(checkType);
  let size = 0;
  for await (const piece of unpackLzma2(source, dictionaryBytes(header), limits)) {
    checksum?.update(piece);
    size += piece.length;
    yield piece;
  }
  const length = source.position - start;
  demand((await source.number(-length & 3)) === 0);
  const stored = await source.take(checkType === 0 ? 0 : 4 << Math.floor((checkType - 1) / 3));
  demand(!checksum || Buffer.compare(checksum.digest(), stored) === 0);
  return [length + stored.length, size];
}

function dictionaryBytes(header: Uint8Array): number {
  const flags = header[1];
  let at = 2;
  for (const field of [HAS_PACKED_SIZE, HAS_SIZE]) if (flags & field) while (header[at++] >= 0x80);
  const [filter, , bits] = header.subarray(at);
  if (filter !== LZMA2) {
    const name = filter === DELTA ? 'delta' : (BRANCH_FILTERS[filter - FIRST_BRANCH_FILTER] ?? 'custom');
    throw unsupported('xz', `the ${name} filter of xz`);
  }
  demand((flags & ~(HAS_PACKED_SIZE | HAS_SIZE)) === 0 && bits <= 40);
  return (2 + (bits & 1)) * 2 ** (11 + (bits >> 1));
}

async function* unpackLzma2(source: Source, window: number, limits: Limits): Chunks {
  let history: History | undefined;
  let lzma: Lzma | undefined;
  let total = 0;
  for (let control; (control = await source.number(1)) !== END;) {
    if (control === STORED_AFRESH || control >= NEW_DICTIONARY)
      [history, lzma, total] = [new History(window, limits), undefined, 0];
    demand(history !== undefined && (control <= STORED || control >= PACKED));
    const sizes = await source.take(control < PACKED ? 2 : 4);
    const length = (control < PACKED ? 0 : (control & 31) << 16) + (sizes[0] << 8) + sizes[1] + 1;
    history.begin(length);
    if (control < PACKED) history.append(await source.take(length));
    else {
      if (control >= NEW_PROPERTIES) lzma = new Lzma(await source.number(1));
      else if (lzma && control >= NEW_STATE) lzma = new Lzma(lzma.properties);
      demand(lzma !== undefined);
      lzma.decode(await source.take((sizes[2] << 8) + sizes[3] + 1), history, total, length);
    }
    total += length;
    yield history.piece();
  }
}

/** None for the types that the format keeps for later: xz itself unpacks those unchecked. */
function checksumOf(type: number): Checksum | undefined {
  if (type === CRC64) return new Crc(64);
  if (type === SHA256) return builtin('node:crypto').createHash('sha256');
  return type === CRC32 ? new Crc(32) : undefined;
}

/** The bytes without the CRC32 that ends them. */
function verified(bytes: Uint8Array): Uint8Array {
  const body = bytes.subarray(0, -4);
  demand(Buffer.compare(crc32(body), bytes.subarray(-4)) === 0);
  return body;
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value % 0x80) + 0x80, ...varint(Math.floor(value / 0x80))];
}
