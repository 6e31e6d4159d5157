/** The checksums of xz and zstd. They work on halves of 64 bits, since BigInt would be far too slow. */

export interface Checksum {
  update(bytes: Uint8Array): unknown;
  /** The bytes as the file holds them. */
  digest(): Uint8Array;
}

export function wordBytes(...words: number[]): Uint8Array {
  return Uint8Array.from(words.flatMap((word) => [word, word >> 8, word >> 16, word >> 24]));
}

/** The low and the high half of each byte's remainder. */
function remaindersOf(lowPolynomial: number, highPolynomial: number): Int32Array {
  const remainders = new Int32Array(512);
  for (let byte = 0; byte < 256; byte++) {
    let low = byte;
    let high = 0;
    for (let bit = 0; bit < 8; bit++) {
      const mask = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (mask & lowPolynomial);
      high = (high >>> 1) ^ (mask & highPolynomial);
    }
    remainders[2 * byte] = low;
    remainders[2 * byte + 1] = high;
  }
  return remainders;
}

const REMAINDERS = { 32: remaindersOf(0xedb88320, 0), 64: remaindersOf(0xd7870f42, 0xc96c5795) };

export class Crc implements Checksum {
  private low = -1;
  private high: number;

  constructor(private readonly bits: 32 | 64) {
    this.high = bits === 64 ? -1 : 0;
  }

  update(bytes: Uint8Array): void {
    const remainders = REMAINDERS[this.bits];
    let { low, high } = this;
    for (let at = 0; at < bytes.length; at++) {
      const row = 2 * ((low ^ bytes[at]) & 255);
      low = ((low >>> 8) | (high << 24)) ^ remainders[row];
      high = (high >>> 8) ^ remainders[row + 1];
    }
    this.low = low;
    this.high = high;
  }

  digest(): Uint8Array {
    return wordBytes(~this.low, ~this.high).subarray(0, this.bits / 8);
  }
}

export function crc32(bytes: Uint8Array): Uint8Array {
  const crc = new Crc(32);
  crc.update(bytes);
  return crc.digest();
}

const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE_BYTES = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap((value << bits) | (wrap(value) >> (64n - bits)));
const round = (word: bigint): bigint => wrap(rotate(word * P2, 31n) * P1);
const halves = (value: bigint): number[] => [
  Number(wrap(value) & 0xffffffffn) | 0,
  Number(wrap(value) >> 32n) | 0,
];
const [P1_LOW, P1_HIGH, P2_LOW, P2_HIGH] = [P1, P2].flatMap(halves);

/** The high half of `a * b + c`, all unsigned. The error of the doubles is far below what the rounding removes. */
function carry(a: number, b: number, c: number): number {
  return (((a >>> 0) * (b >>> 0) + (c >>> 0) - ((Math.imul(a, b) + c) >>> 0)) / 2 ** 32 + 0.5) | 0;
}

/** The low 32 bits of XXH64. */
export class Xxh64 implements Checksum {
  private readonly lanes = Int32Array.from([P1 + P2, P2, 0n, -P1].flatMap(halves));
  private rest = Buffer.alloc(0);
  private length = 0;

  update(bytes: Uint8Array): void {
    const all = Buffer.concat([this.rest, bytes]);
    const end = all.length - (all.length % STRIPE_BYTES);
    const words = new DataView(all.buffer, all.byteOffset, end);
    const { lanes } = this;
    for (let at = 0; at < end; at += 8) {
      const lane = (at >> 2) & 6;
      const word = words.getInt32(at, true);
      const cross = Math.imul(word, P2_HIGH) + Math.imul(words.getInt32(at + 4, true), P2_LOW);
      const sumLow = (Math.imul(word, P2_LOW) + lanes[lane]) | 0;
      const sumHigh = (cross + carry(word, P2_LOW, lanes[lane]) + lanes[lane + 1]) | 0;
      const low = (sumLow << 31) | (sumHigh >>> 1);
      const high = (sumHigh << 31) | (sumLow >>> 1);
      lanes[lane] = Math.imul(low, P1_LOW);
      lanes[lane + 1] = Math.imul(low, P1_HIGH) + Math.imul(high, P1_LOW) + carry(low, P1_LOW, 0);
    }
    this.rest = all.subarray(end);
    this.length += bytes.length;
  }

  digest(): Uint8Array {
    const { rest, length } = this;
    let hash = (length < STRIPE_BYTES ? P5 : this.mergedLanes()) + BigInt(length);
    let at = 0;
    for (; at + 8 <= rest.length; at += 8)
      hash = rotate(hash ^ round(rest.readBigUInt64LE(at)), 27n) * P1 + P4;
    for (; at + 4 <= rest.length; at += 4)
      hash = rotate(hash ^ (BigInt(rest.readUInt32LE(at)) * P1), 23n) * P2 + P3;
    for (; at < rest.length; at++) hash = rotate(hash ^ (BigInt(rest[at]) * P5), 11n) * P1;
    hash = wrap(hash);
    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return wordBytes(halves(hash ^ (hash >> 32n))[0]);
  }

  private mergedLanes(): bigint {
    const lanes = [0, 2, 4, 6].map(
      (at) => BigInt(this.lanes[at] >>> 0) | (BigInt(this.lanes[at + 1] >>> 0) << 32n),
    );
    const sum = [1n, 7n, 12n, 18n].reduce((total, bits, index) => total + rotate(lanes[index], bits), 0n);
    return lanes.reduce((hash, lane) => wrap((hash ^ round(lane)) * P1 + P4), sum);
  }
}
