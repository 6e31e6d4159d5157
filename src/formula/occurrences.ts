import { accumulate, tally } from '../collections/counting.js';
import type { Matrix } from './formula.js';

/** The clauses that hold literal `l` are `clauses[starts[l] .. starts[l + 1])`, in rising order. */
export interface Occurrences {
  readonly starts: Int32Array;
  readonly clauses: Int32Array;
}

export function findOccurrences(formula: Matrix & { readonly variableCount: number }): Occurrences {
  const { literals } = formula;
  const starts = new Int32Array(2 * formula.variableCount + 3);
  const clauses = new Int32Array(literals.length);
  tally(literals, 0, literals.length, starts);
  accumulate(starts);
  distribute(formula.starts, formula.clauseCount, literals, starts, clauses);
  return { starts, clauses };
}

function distribute(
  starts: Int32Array,
  clauseCount: number,
  literals: Int32Array,
  ends: Int32Array,
  clauses: Int32Array,
): void {
  for (let clause = clauseCount - 1; clause >= 0; clause--) {
    for (let i = starts[clause]; i < starts[clause + 1]; i++) clauses[--ends[literals[i]]] = clause;
  }
}
