/** Integers as circuits. Each knows its bounds and is as wide as they need, so that nothing wraps. */
import { pastLimit } from '../../work/errors.js';
import { FALSE, type Literal, negate, TRUE } from '../literal.js';
import type { Connectives } from './connectives.js';

const MAX_BITS = 256;
const LARGEST = 1n << BigInt(MAX_BITS);

/** A literal that adds its weight where it is true. */
type Weighted = readonly [weight: bigint, literal: Literal];

/**
 * `offset` plus the unsigned number that the bits spell, lowest first. The offset makes signs needless, and
 * adding a constant free. The value and its bounds are right as long as every variable lies in its domain.
 */
export class Word {
  constructor(
    readonly low: bigint,
    readonly high: bigint,
    readonly offset: bigint,
    private spelling: readonly Literal[] | (() => readonly Literal[]),
    /** Where the word is its offset plus the number of these that are true. It may then never need bits. */
    readonly counted?: readonly Literal[],
  ) {
    if (low <= -LARGEST || high >= LARGEST) throw pastLimit(MAX_BITS, 'bits in one number');
  }

  static of(value: bigint): Word {
    return new Word(value, value, value, []);
  }

  /** 1 where the literal is true, and else 0. */
  static ofLiteral(literal: Literal): Word {
    return literal <= TRUE ? Word.of(BigInt(literal)) : new Word(0n, 1n, 0n, [literal]);
  }

  get isConstant(): boolean {
    return this.low === this.high;
  }

  get bits(): readonly Literal[] {
    if (typeof this.spelling === 'function') this.spelling = this.spelling();
    return this.spelling;
  }
}

export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** The sum of the words, each times its factor. */
export function linear(gates: Connectives, terms: Iterable<readonly [factor: bigint, word: Word]>): Word {
  const parts: Weighted[] = [];
  let [low, high, offset] = [0n, 0n, 0n];
  for (const [factor, word] of terms) {
    low += factor * (factor < 0n ? word.high : word.low);
    high += factor * (factor < 0n ? word.low : word.high);
    offset += factor * word.offset;
    for (const part of partsOf(word, factor)) parts.push(part);
  }
  return total(gates, parts, low, high, offset);
}

/** Long multiplication, by (p + A)(q + B) = pq + qA + pB + AB for the offsets p and q. */
export function product(gates: Connectives, a: Word, b: Word): Word {
  const parts = [...partsOf(a, b.offset), ...partsOf(b, a.offset)];
  for (const [weight, bit] of partsOf(a, 1n))
    for (const [both, other] of partsOf(b, weight)) parts.push([both, gates.and([bit, other])]);
  const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
  return total(gates, parts, corners.reduce(least), corners.reduce(greatest), a.offset * b.offset);
}

/** The word whose condition holds. Exactly one must. */
export function chooseWord(gates: Connectives, conditions: readonly Literal[], words: readonly Word[]): Word {
  const low = words.map((word) => word.low).reduce(least);
  const high = words.map((word) => word.high).reduce(greatest);
  if (low === high) return Word.of(low);
  const { offset, columns } = aligned(gates, words);
  return new Word(
    low,
    high,
    offset,
    columns.map((column) => gates.choose(conditions, column)),
  );
}

/** The words over one offset: by place, the bit of each. */
export function aligned(
  gates: Connectives,
  words: readonly Word[],
): { offset: bigint; columns: Literal[][] } {
  const offset = words.map((word) => word.offset).reduce(least);
  const width = widthOf(words.map((word) => word.high).reduce(greatest) - offset);
  const rows = words.map((word) =>
    word.offset === offset
      ? word.bits
      : added(gates, [...partsOf(word, 1n), [word.offset - offset, TRUE]], widthOf(word.high - offset)),
  );
  return {
    offset,
    columns: Array.from({ length: width }, (_, place) => rows.map((row) => row[place] ?? FALSE)),
  };
}

function partsOf(word: Word, factor: bigint): Weighted[] {
  return word.bits.map((bit, place) => [factor << BigInt(place), bit]);
}

function widthOf(largest: bigint): number {
  return largest === 0n ? 0 : largest.toString(2).length;
}

/** `offset` plus the parts, which is known to lie within the bounds. */
function total(
  gates: Connectives,
  given: readonly Weighted[],
  low: bigint,
  high: bigint,
  offset: bigint,
): Word {
  gates.count(given.length);
  if (low === high) return Word.of(low);
  const parts: Weighted[] = [];
  let most = 0n;
  for (const [weight, literal] of given) {
    if (weight === 0n || literal === FALSE) continue;
    // A negative weight -w on x is -w, plus the weight w on its negation.
    if (weight < 0n || literal === TRUE) offset += weight;
    if (literal === TRUE) continue;
    parts.push(weight < 0n ? [-weight, negate(literal)] : [weight, literal]);
    most += parts.at(-1)![0];
  }
  [low, high] = [greatest(low, offset), least(high, offset + most)];
  if (low >= high) return Word.of(low);
  const counted = parts.every(([weight]) => weight === 1n) ? parts.map(([, literal]) => literal) : undefined;
  return new Word(low, high, offset, () => added(gates, parts, widthOf(high - offset)), counted);
}

/** An adder network (Eén and Sörensson, "Translating pseudo-Boolean constraints into SAT", 2006). */
function added(gates: Connectives, parts: readonly Weighted[], width: number): Literal[] {
  const columns = Array.from({ length: width }, (): Literal[] => []);
  for (const [weight, literal] of parts) {
    const digits = weight.toString(2);
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) {
      gates.count(1);
      columns[digits.length - 1 - at]?.push(literal);
    }
  }
  return columns.map((column, place) => {
    // Each sum joins the end of the queue, which keeps the network shallow.
    for (let at = 0; at + 1 < column.length;) {
      const [a, b, c = FALSE] = column.slice(at, (at = Math.min(at + 3, column.length)));
      column.push(gates.xor(gates.xor(a, b), c));
      columns[place + 1]?.push(gates.majority(a, b, c));
    }
    return column.at(-1) ?? FALSE;
  });
}
