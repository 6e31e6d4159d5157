/** Sorts `data[start .. end)`; short ranges, the usual case, without allocating a view. */
export function sortRange(data: Int32Array, start: number, end: number): void {
  if (end - start > 24) {
    data.subarray(start, end).sort();
    return;
  }
  for (let i = start + 1; i < end; i++) {
    const value = data[i];
    let j = i;
    for (; j > start && data[j - 1] > value; j--) data[j] = data[j - 1];
    data[j] = value;
  }
}
