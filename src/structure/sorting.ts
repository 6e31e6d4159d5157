/** A stable radix sort, which pauses as a comparison sort cannot. */
import type { Meter, Task } from '../work/task.js';
import { groupByTail } from './graph.js';

const SMALLEST_RADIX = 256;

/** The items by rising `keys[item]`. No key is negative. */
export function* sortedBy(items: Int32Array, keys: ArrayLike<number>, meter: Meter): Task<Int32Array> {
  const radix = Math.max(SMALLEST_RADIX, 2 * items.length);
  const digits = new Int32Array(items.length);
  for (let unit = 1; !isSorted(items, keys); unit *= radix) {
    fillDigits(digits, items, keys, unit, radix);
    items = (yield* groupByTail(radix, digits, items, meter)).heads;
  }
  return items;
}

function isSorted(items: Int32Array, keys: ArrayLike<number>): boolean {
  for (let i = 1; i < items.length; i++) if (keys[items[i - 1]] > keys[items[i]]) return false;
  return true;
}

function fillDigits(
  digits: Int32Array,
  items: Int32Array,
  keys: ArrayLike<number>,
  unit: number,
  radix: number,
): void {
  for (let i = 0; i < items.length; i++) digits[i] = ((keys[items[i]] / unit) | 0) % radix;
}
