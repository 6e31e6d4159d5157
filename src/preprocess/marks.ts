import { grown } from '../collections/int-vector.js';
import type { Literal } from '../formula/literal.js';

/** A set of literals that is emptied in constant time. Hot loops test `stamps[literal] === stamp` directly. */
export class Marks {
  stamps = new Int32Array(0);
  stamp = 1;

  ensure(literalCount: number): void {
    this.stamps = grown(this.stamps, literalCount);
  }

  clear(): void {
    if (++this.stamp < 2 ** 30) return;
    this.stamps.fill(0);
    this.stamp = 1;
  }

  add(literal: Literal): void {
    this.stamps[literal] = this.stamp;
  }

  delete(literal: Literal): void {
    this.stamps[literal] = 0;
  }

  has(literal: Literal): boolean {
    return this.stamps[literal] === this.stamp;
  }
}
