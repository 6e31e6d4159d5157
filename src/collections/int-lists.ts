import { grown } from './int-vector.js';

/**
 * Many growable integer lists in one flat array, for watch and occurrence lists.
 * List `i` is `data[start[i] .. start[i] + size[i])`. A push may move that one list and replace `data`;
 * every other list keeps its offset.
 */
export class IntLists {
  data: Int32Array = new Int32Array(64);
  start: Int32Array;
  size: Int32Array;
  private capacity: Int32Array;
  private used = 0;

  constructor(count = 0) {
    this.start = new Int32Array(count);
    this.size = new Int32Array(count);
    this.capacity = new Int32Array(count);
  }

  /** Makes sure that lists `0 .. count - 1` exist. */
  ensure(count: number): void {
    this.start = grown(this.start, count);
    this.size = grown(this.size, count);
    this.capacity = grown(this.capacity, count);
  }

  push(list: number, value: number): void {
    const size = this.size[list];
    if (size === this.capacity[list]) this.enlarge(list);
    this.data[this.start[list] + size] = value;
    this.size[list] = size + 1;
  }

  pushPair(list: number, first: number, second: number): void {
    const size = this.size[list];
    if (size + 2 > this.capacity[list]) this.enlarge(list);
    const at = this.start[list] + size;
    this.data[at] = first;
    this.data[at + 1] = second;
    this.size[list] = size + 2;
  }

  /** One list without a copy: valid until the next push. */
  view(list: number): Int32Array {
    return this.data.subarray(this.start[list], this.start[list] + this.size[list]);
  }

  /** Empties every list and reclaims the holes that moved lists left. */
  clear(): void {
    this.size.fill(0);
    this.capacity.fill(0);
    this.used = 0;
  }

  private enlarge(list: number): void {
    const capacity = Math.max(4, 2 * this.capacity[list]);
    if (this.used + capacity > this.data.length) this.data = grown(this.data, this.used + capacity);
    const { data } = this;
    const from = this.start[list];
    for (let i = 0, size = this.size[list]; i < size; i++) data[this.used + i] = data[from + i];
    this.start[list] = this.used;
    this.capacity[list] = capacity;
    this.used += capacity;
  }
}
