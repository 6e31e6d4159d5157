import { countBits } from '../../collections/bits.js';
import type { IntVector } from '../../collections/int-vector.js';
import type { Variable } from '../../formula/literal.js';
import { type Row, ROW_HEADER, type Rows } from './rows.js';

/** The pairs of opposing variables that must keep their order. The relation is not transitively closed. */
export class Dependencies {
  private readonly data: Int32Array;
  private readonly column: Int32Array;
  private readonly variableAt: Int32Array;

  /**
   * @param rowOf By variable: its row. Two variables with one row have the same dependants,
   *   as far as these lie to the right of both.
   */
  constructor(
    rows: Rows,
    readonly rowOf: Int32Array,
  ) {
    this.data = rows.store.data;
    this.column = rows.column;
    this.variableAt = rows.variableAt;
  }

  /** Whether `inner` depends on `outer`, in constant time. Never, unless `outer` is the opponent's and earlier. */
  depends(outer: Variable, inner: Variable): boolean {
    const { data } = this;
    const row: Row = this.rowOf[outer];
    const column = this.column[inner];
    const index = (column >> 5) - data[row];
    if (outer >= inner || index < 0 || index >= data[row + 1]) return false;
    return ((data[row + ROW_HEADER + index] >>> column) & 1) === 1;
  }

  /** Fills `found` with the variables that depend on `outer`, in prefix order. Returns the ticks it took. */
  listDependants(outer: Variable, found: IntVector): number {
    const { data, variableAt } = this;
    const row: Row = this.rowOf[outer];
    found.clear();
    for (let index = 0; index < data[row + 1]; index++) {
      const base = 32 * (data[row] + index);
      for (let bits = data[row + ROW_HEADER + index]; bits !== 0; bits &= bits - 1) {
        const inner = variableAt[base + 31 - Math.clz32(bits & -bits)];
        if (inner > outer) found.push(inner);
      }
    }
    return 1 + ((data[row + 1] + found.length) >> 1);
  }

  /** How many variables depend on `outer`. It takes `ticksToCount(outer)`. */
  countDependants(outer: Variable): number {
    const { data, variableAt } = this;
    const row: Row = this.rowOf[outer];
    let count = 0;
    for (let index = 0; index < data[row + 1]; index++) {
      const last = 32 * (data[row] + index) + 31;
      let bits = data[row + ROW_HEADER + index];
      if (bits === 0 || variableAt[last - Math.clz32(bits)] < outer) continue;
      while (variableAt[last - Math.clz32(bits & -bits)] < outer) bits &= bits - 1;
      count += countBits(bits);
    }
    return count;
  }

  ticksToCount(outer: Variable): number {
    return 1 + (this.data[this.rowOf[outer] + 1] >> 1);
  }
}
