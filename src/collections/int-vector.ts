import { copyInto, type NumberArray } from './copy.js';

/** A growable list of 32-bit integers. Hot loops read `data` directly, and reload it after any growth. */
export class IntVector {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  pushAll(values: ArrayLike<number>): void {
    this.reserve(values.length);
    for (let i = 0; i < values.length; i++) this.data[this.length++] = values[i];
  }

  pop(): number {
    return this.data[--this.length];
  }

  last(): number {
    return this.data[this.length - 1];
  }

  clear(): void {
    this.length = 0;
  }

  /** Makes room for `extra` more entries. */
  reserve(extra: number): void {
    if (this.length + extra > this.data.length) this.data = grown(this.data, this.length + extra);
  }

  /** Replaces the entries with those of another vector. */
  copyFrom(source: IntVector): void {
    this.data = new Int32Array(source.data.length);
    this.length = source.length;
    copyInto(this.data, source.view());
  }

  /** The entries without a copy: valid until the vector changes. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }

  toArray(): Int32Array {
    return this.data.slice(0, this.length);
  }
}

/**
 * The array itself if it holds `length` entries, or else a zero-padded copy at least twice its size.
 * It meets every kind of array, which makes it slow: hot code compares the lengths before it calls.
 */
export function grown<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  copyInto(larger, array);
  return larger;
}
