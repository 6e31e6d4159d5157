/** Tells whether the store holds a clause already, whatever the order of its literals. */
import { scramble } from '../collections/hash.js';
import type { Literal } from '../formula/literal.js';
import type { Marks } from './marks.js';

interface Clauses {
  readonly start: Int32Array;
  readonly size: Int32Array;
  readonly literals: Int32Array;
}

/** A hash of `literals[start .. end)` that does not depend on their order. */
export function hashOfSet(literals: ArrayLike<Literal>, start: number, end: number): number {
  let sum = 0;
  for (let i = start; i < end; i++) sum = (sum + scramble(literals[i])) | 0;
  return scramble(sum);
}

/** Removed clauses have size 0 and so match nothing. They leave the table when it is rebuilt. */
export class ClauseSet {
  /** Pairs of a hash and one more than its clause; 0 for the clause marks a free slot. */
  private slots = new Int32Array(64);
  private filled = 0;

  constructor(private readonly clauses: Clauses) {}

  /** Files the marked literals as this clause, unless they are one already. */
  addIfNew(clause: number, hash: number, length: number, marks: Marks): boolean {
    if (3 * this.filled > this.slots.length) this.rebuild();
    const slot = this.find(hash, length, marks);
    if (this.slots[slot + 1] !== 0) return false;
    this.slots[slot] = hash;
    this.slots[slot + 1] = clause + 1;
    this.filled++;
    return true;
  }

  has(hash: number, length: number, marks: Marks): boolean {
    return this.slots[this.find(hash, length, marks) + 1] !== 0;
  }

  private find(hash: number, length: number, marks: Marks): number {
    const { slots } = this;
    const { start, size, literals } = this.clauses;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const clause = slots[slot + 1] - 1;
      if (slots[slot] !== hash || size[clause] !== length) continue;
      let i = start[clause];
      while (i < start[clause] + length && marks.has(literals[i])) i++;
      if (i === start[clause] + length) break;
    }
    return slot;
  }

  private rebuild(): void {
    const old = this.slots;
    const { size } = this.clauses;
    this.filled = 0;
    for (let at = 1; at < old.length; at += 2) {
      if (old[at] !== 0 && size[old[at] - 1] > 0) this.filled++;
      else old[at] = 0;
    }
    const slots = (this.slots = new Int32Array(2 ** (32 - Math.clz32(5 * this.filled + 32))));
    const mask = slots.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = old[at] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
  }
}
