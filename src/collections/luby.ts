/** Term `index`, from 1, of the sequence 1 1 2 1 1 2 4 ... that spaces restarts (Luby, Sinclair and Zuckerman, 1993). */
export function luby(index: number): number {
  for (;;) {
    const half = 1 << (31 - Math.clz32(index));
    if (index === 2 * half - 1) return half;
    index -= half - 1;
  }
}
