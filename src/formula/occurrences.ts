import type { Formula } from './formula.js';

/** The clauses that hold literal `l` are `clauses[starts[l] .. starts[l + 1])`, in rising order. */
export interface Occurrences {
  readonly starts: Int32Array;
  readonly clauses: Int32Array;
}

export function findOccurrences(formula: Formula): Occurrences {
  const { literals, clauseCount } = formula;
  const starts = new Int32Array(2 * formula.variableCount + 3);
  for (let i = 0; i < literals.length; i++) starts[literals[i]]++;
  for (let literal = 1; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
  const clauses = new Int32Array(literals.length);
  for (let clause = clauseCount - 1; clause >= 0; clause--) {
    for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++)
      clauses[--starts[literals[i]]] = clause;
  }
  return { starts, clauses };
}
