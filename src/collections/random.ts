import { scramble } from './hash.js';

/** Seeded pseudo-random numbers: a scrambled counter, the same on every platform. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = scramble(seed | 0);
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    this.state[0] += 0x9e3779b9;
    return scramble(this.state[0]);
  }

  /** A number in `[0, 1)`. */
  fraction(): number {
    return (this.bits() >>> 0) / 2 ** 32;
  }

  /** An integer in `[0, bound)`. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** An integer in `[low, high]`. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** Shuffles in place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(items: List): List {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}
