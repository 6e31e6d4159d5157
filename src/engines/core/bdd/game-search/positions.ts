/** The positions of a game whose result is known. A position is a set of numbers, and is compared in full. */
import { scramble } from '../../../../collections/hash.js';
import { IntVector } from '../../../../collections/int-vector.js';
import { FALSE } from '../../../../formula/literal.js';

export const UNKNOWN = -1;

/** The fields of a record, which its members follow. */
const RESULT = 0;
const SIZE = 1;
const MEMBERS = 2;

/** A slot holds a hash and a record's offset, or 0 for none. */
const SLOT = 2;
const FIRST_SLOTS = 1 << 10;

export class Positions {
  /** The hash of the set last looked up. */
  hash = 0;
  private readonly records = new IntVector();
  private slots = new Int32Array(0);
  private count = 0;
  /** By number: the look-up whose set last held it. Marks make sorting needless. */
  private readonly marks: Int32Array;
  private mark = 0;

  /** Members lie below the even `bound`. At `capacity` integers in all, everything is forgotten. */
  constructor(
    bound: number,
    private readonly capacity: number,
  ) {
    this.marks = new Int32Array(bound);
    this.forget();
  }

  /**
   * The result for the set that ends `edges` from `start` on, whose repeats it drops. Members that differ only in
   * the lowest bit are each other's negation, so a set with both is false.
   */
  lookUp(edges: IntVector, start: number): number {
    const { marks, slots } = this;
    if (this.mark === 2 ** 30) marks.fill((this.mark = 0));
    const mark = ++this.mark;
    const { data, length } = edges;
    let end = start;
    let hash = 0;
    for (let i = start; i < length; i++) {
      const edge = data[i];
      if (marks[edge] === mark) continue;
      if (marks[edge ^ 1] === mark) return FALSE;
      marks[edge] = mark;
      hash = (hash + scramble(edge)) | 0;
      data[end++] = edge;
    }
    edges.length = end;
    this.hash = hash;
    const mask = slots.length - SLOT;
    for (let slot = hash & mask; slots[slot + 1] !== 0; slot = (slot + SLOT) & mask) {
      const record = slots[slot + 1];
      if (slots[slot] === hash && this.isMarked(record, end - start))
        return this.records.data[record + RESULT];
    }
    return UNKNOWN;
  }

  /** Records the result for `data[start .. end)`, as `lookUp` left it, with the hash that it gave. */
  add(data: Int32Array, start: number, end: number, hash: number, result: number): void {
    const { records } = this;
    if (records.length > this.capacity) this.forget();
    if (2 * SLOT * ++this.count > this.slots.length) this.grow();
    this.file(hash, records.length);
    records.push(result);
    records.push(end - start);
    records.reserve(end - start);
    const offset = records.length - start;
    for (let i = start; i < end; i++) records.data[offset + i] = data[i];
    records.length += end - start;
  }

  private isMarked(record: number, size: number): boolean {
    const { marks, mark } = this;
    const { data } = this.records;
    if (data[record + SIZE] !== size) return false;
    for (let i = 0; i < size; i++) if (marks[data[record + MEMBERS + i]] !== mark) return false;
    return true;
  }

  private file(hash: number, record: number): void {
    const { slots } = this;
    const mask = slots.length - SLOT;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0) slot = (slot + SLOT) & mask;
    slots[slot] = hash;
    slots[slot + 1] = record;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += SLOT) {
      if (old[slot + 1] !== 0) this.file(old[slot], old[slot + 1]);
    }
  }

  private forget(): void {
    this.slots = new Int32Array(SLOT * FIRST_SLOTS);
    this.records.length = 1;
    this.count = 0;
  }
}
