/** Decodes the chunks of LZMA2: literals and matches, whose bits are range-coded with adapting probabilities. */
import type { History } from './history.js';
import { demand } from './source.js';

const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const ADAPTION = 5;
/** Flipping this bit lets signed integers, which V8 keeps unboxed, compare as unsigned ones. */
const SIGN = 1 << 31;
/** The state recalls the last few kinds of symbol. From this one on, the last was a match. */
const AFTER_MATCH = 7;
const SHORTEST_MATCH = 2;

// Where each model starts among the probabilities.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + 12 * 16;
const IS_OLDER = IS_REPEAT + 12;
const IS_LONG = IS_OLDER + 3 * 12;
const SLOT = IS_LONG + 12 * 16;
const NEAR = SLOT + 4 * 64;
const ALIGN = NEAR + 128;
const LENGTH_MODEL = 2 + 2 * 16 * 8 + 256;
const NEW_LENGTH = ALIGN + 16;
const REPEAT_LENGTH = NEW_LENGTH + LENGTH_MODEL;
const LITERAL = REPEAT_LENGTH + LENGTH_MODEL;
const LITERAL_MODEL = 3 * 256;

export class Lzma {
  private readonly probabilities: Uint16Array;
  private readonly contextBits: number;
  private readonly literalMask: number;
  private readonly positionMask: number;
  /** The last four distances, less one, latest first. */
  private readonly distances = new Int32Array(4);
  private state = 0;
  private input: Uint8Array = new Uint8Array(0);
  private at = 0;
  private range = 0;
  private code = 0;

  constructor(readonly properties: number) {
    const literalBits = Math.floor(properties / 9) % 5;
    this.contextBits = properties % 9;
    demand(properties < 9 * 5 * 5 && this.contextBits + literalBits <= 4);
    this.literalMask = (1 << literalBits) - 1;
    this.positionMask = (1 << Math.floor(properties / 45)) - 1;
    const size = LITERAL + (LITERAL_MODEL << (this.contextBits + literalBits));
    this.probabilities = new Uint16Array(size).fill(CERTAIN / 2);
  }

  /** Adds `length` bytes to a history that has seen `before` in all. */
  decode(input: Uint8Array, history: History, before: number, length: number): void {
    demand(input.length >= 5 && input[0] === 0);
    this.input = input;
    this.at = 5;
    this.range = -1;
    this.code = (input[1] << 24) | (input[2] << 16) | (input[3] << 8) | input[4];
    const end = history.end + length;
    const offset = (before - history.end) & 15;
    while (history.end < end) this.symbol(history, (history.end + offset) & 15, end);
    demand(this.at === input.length && this.code === 0);
  }

  private symbol(history: History, position: number, end: number): void {
    const { state, distances } = this;
    const phase = position & this.positionMask;
    if (this.bit(IS_MATCH + 16 * state + phase) === 0) return this.literal(history, position);
    const isRepeat = this.bit(IS_REPEAT + state) === 1;
    let age = isRepeat ? 0 : 3;
    while (age < 3 && this.bit(IS_OLDER + 12 * age + state) === 1) age++;
    const isShort = age === 0 && this.bit(IS_LONG + 16 * state + phase) === 0;
    const length = isShort ? 1 : this.length(isRepeat ? REPEAT_LENGTH : NEW_LENGTH, phase);
    const distance = isRepeat ? distances[age] : this.distance(length);
    for (; age > 0; age--) distances[age] = distances[age - 1];
    distances[0] = distance;
    if (state < AFTER_MATCH) this.state = isShort ? 9 : isRepeat ? 8 : 7;
    else this.state = isRepeat ? 11 : 10;
    demand(history.end + length <= end);
    history.match(distance + 1, length);
  }

  private literal(history: History, position: number): void {
    const { bytes, end } = history;
    const { state, contextBits } = this;
    const previous = end > 0 ? bytes[end - 1] : 0;
    const context = ((position & this.literalMask) << contextBits) + (previous >> (8 - contextBits));
    const model = LITERAL + LITERAL_MODEL * context;
    let node = 1;
    if (state >= AFTER_MATCH) {
      // The byte that would have continued the match is a hint, up to the first bit that differs.
      const hint = bytes[end - this.distances[0] - 1];
      for (let shift = 7; shift >= 0; shift--) {
        const expected = (hint >> shift) & 1;
        node = 2 * node + this.bit(model + 256 * (1 + expected) + node);
        if ((node & 1) !== expected) break;
      }
    }
    bytes[history.end++] = this.descend(model, node, 256);
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
  }

  private length(model: number, phase: number): number {
    let band = 0;
    while (band < 2 && this.bit(model + band) === 1) band++;
    const tree = model + 2 + 128 * band + (band < 2 ? 8 * phase : 0);
    return SHORTEST_MATCH + 8 * band + this.descend(tree, 1, band < 2 ? 8 : 256);
  }

  /** The slot gives the two highest bits and the number of the others. */
  private distance(length: number): number {
    const slot = this.descend(SLOT + 64 * Math.min(length - SHORTEST_MATCH, 3), 1, 64);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + this.lowestFirst(NEAR + base - slot, bits);
    return base | (this.evenBits(bits - 4) << 4) | this.lowestFirst(ALIGN, 4);
  }

  private lowestFirst(model: number, bits: number): number {
    const path = this.descend(model, 1, 1 << bits);
    let value = 0;
    for (let index = 0; index < bits; index++) value = (value << 1) | ((path >> index) & 1);
    return value;
  }

  private bit(model: number): number {
    return this.descend(model - 1, 1, 2);
  }

  /** Decodes bits down a binary tree of probabilities, from `node` to one of the `leaves`, and returns which. */
  private descend(model: number, node: number, leaves: number): number {
    const { probabilities } = this;
    let { range, code } = this;
    while (node < leaves) {
      const probability = probabilities[model + node];
      const bound = Math.imul(range >>> PROBABILITY_BITS, probability);
      if ((code ^ SIGN) < (bound ^ SIGN)) {
        range = bound;
        probabilities[model + node] = probability + ((CERTAIN - probability) >> ADAPTION);
        node <<= 1;
      } else {
        range = (range - bound) | 0;
        code = (code - bound) | 0;
        probabilities[model + node] = probability - (probability >> ADAPTION);
        node = (node << 1) | 1;
      }
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | this.input[this.at++];
      }
    }
    this.range = range;
    this.code = code;
    return node - leaves;
  }

  /** Bits that are as likely 0 as 1. */
  private evenBits(count: number): number {
    let { range, code } = this;
    let value = 0;
    for (let index = 0; index < count; index++) {
      range = (range >>> 1) | 0;
      value <<= 1;
      if ((code ^ SIGN) >= (range ^ SIGN)) {
        code = (code - range) | 0;
        value |= 1;
      }
      if (range >>> 24 === 0) {
        range <<= 8;
        code = (code << 8) | this.input[this.at++];
      }
    }
    this.range = range;
    this.code = code;
    return value;
  }
}
