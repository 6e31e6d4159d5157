/** Scrambles a 32-bit integer so that every input bit reaches every output bit. */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** A hash of `values[start .. end)` that depends on their order. */
export function hashRange(values: ArrayLike<number>, start: number, end: number): number {
  let hash = end - start;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 0x9e3779b1) + values[i]) | 0;
  return scramble(hash);
}
