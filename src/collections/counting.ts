/**
 * The first steps of a counting sort. Each loop has a function of its own, since V8 throws away the optimised code of
 * a function when it reaches a second loop that has not run yet.
 */

/** Counts how often each key of `keys[from .. to)` occurs. */
export function tally(keys: Int32Array, from: number, to: number, counts: Int32Array): void {
  for (let i = from; i < to; i++) counts[keys[i]]++;
}

/** Turns counts into the ends of their ranges. */
export function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}
