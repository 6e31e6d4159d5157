/** Sets of variables as rows of bits in one array. Equal rows are stored once, without zeros at either end. */
import { hashRange } from '../../collections/hash.js';
import { IntMap } from '../../collections/int-map.js';
import { IntVector } from '../../collections/int-vector.js';
import type { Variable } from '../../formula/literal.js';
import { EXISTS, FORALL, type Prefix } from '../../formula/prefix.js';
import { GaveUp } from '../../work/errors.js';
import type { Meter } from '../../work/task.js';

/** An offset into `Rows.store`, where it finds its first word's index, its word count, and the words. */
export type Row = number;

export const EMPTY_ROW: Row = 0;
export const ROW_HEADER = 2;

/** A row is gathered in a draft with `add` and `addRow`, and stored with `finish`. */
export class Rows {
  readonly store = new IntVector();
  /** By variable: its bit. Each player's variables lie together in prefix order, since a row has one player's. */
  readonly column: Int32Array;
  readonly variableAt: Int32Array;
  private readonly draft: Int32Array;
  private low: number;
  private high = -1;
  private readonly byHash = new IntMap();

  constructor(
    prefix: Prefix,
    private readonly meter: Meter,
    private readonly maxBytes: number,
  ) {
    this.column = new Int32Array(prefix.variableCount + 1);
    this.variableAt = new Int32Array(prefix.variableCount);
    let next = 0;
    for (const player of [EXISTS, FORALL]) {
      for (let variable = 1; variable <= prefix.variableCount; variable++) {
        if (prefix.player[variable] !== player) continue;
        this.column[variable] = next;
        this.variableAt[next++] = variable;
      }
    }
    this.draft = new Int32Array((next >> 5) + 1);
    this.low = this.draft.length;
    this.store.length = ROW_HEADER;
  }

  add(variable: Variable): void {
    const column = this.column[variable];
    const word = column >> 5;
    this.draft[word] |= 1 << column;
    if (word < this.low) this.low = word;
    if (word > this.high) this.high = word;
  }

  addRow(row: Row): void {
    if (row === EMPTY_ROW) return;
    const { draft } = this;
    const { data } = this.store;
    const first = data[row];
    const count = data[row + 1];
    for (let i = 0; i < count; i++) draft[first + i] |= data[row + ROW_HEADER + i];
    this.low = Math.min(this.low, first);
    this.high = Math.max(this.high, first + count - 1);
    this.meter.ticks += 1 + (count >> 3);
  }

  /** Drops from the draft what the row lacks. */
  keepOnly(row: Row): void {
    const { draft } = this;
    const { data } = this.store;
    for (let word = this.low; word <= this.high; word++) {
      const index = word - data[row];
      draft[word] &= index >= 0 && index < data[row + 1] ? data[row + ROW_HEADER + index] : 0;
    }
  }

  /** Stores the draft, and starts an empty one. */
  finish(): Row {
    const { draft } = this;
    let { low, high } = this;
    this.meter.ticks += 3 + (Math.max(0, high - low) >> 1);
    this.low = draft.length;
    this.high = -1;
    while (low <= high && draft[low] === 0) low++;
    while (low <= high && draft[high] === 0) high--;
    if (low > high) return EMPTY_ROW;
    const hash = (hashRange(draft, low, high + 1) + low) | 0 || 1;
    let row = this.byHash.get(hash);
    if (!this.equalsDraft(row, low, high)) {
      row = this.append(low, high);
      this.byHash.set(hash, row);
    }
    draft.fill(0, low, high + 1);
    return row;
  }

  private equalsDraft(row: Row, low: number, high: number): boolean {
    const { data } = this.store;
    if (data[row] !== low || data[row + 1] !== high - low + 1) return false;
    for (let word = low; word <= high; word++) {
      if (data[row + ROW_HEADER + word - low] !== this.draft[word]) return false;
    }
    return true;
  }

  private append(low: number, high: number): Row {
    const { store } = this;
    const row = store.length;
    if (4 * (row + high - low) > this.maxBytes) {
      throw new GaveUp(`the dependencies need more than ${Math.round(this.maxBytes / 2 ** 20)} MB`);
    }
    store.push(low);
    store.push(high - low + 1);
    store.pushAll(this.draft.subarray(low, high + 1));
    return row;
  }
}
