import { clauseOf, type Formula } from '../../../formula/formula.js';
import { EXISTS } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';

/**
 * The one or two clauses that make a formula false at a glance, as a formula of their own: a clause with no
 * existential literal, or two that reduce to opposite units. A huge file of this kind then needs no watches.
 */
export function* glance(formula: Formula, meter: Meter): Task<Formula | undefined> {
  const { starts, literals, player } = formula;
  /** By literal: one more than the clause that reduces to it. */
  const unitOf = new Int32Array(2 * formula.variableCount + 2);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    let existentials = 0;
    let outermost = 0x7fffffff;
    for (let i = starts[clause]; i < starts[clause + 1] && existentials < 2; i++) {
      if (player[literals[i] >> 1] === EXISTS) existentials++;
      outermost = Math.min(outermost, literals[i]);
    }
    if (existentials === 0) return only(formula, [clause]);
    if (existentials === 1 && player[outermost >> 1] === EXISTS) {
      if (unitOf[outermost ^ 1] > 0) return only(formula, [unitOf[outermost ^ 1] - 1, clause]);
      unitOf[outermost] = clause + 1;
    }
    if (meter.spend(1)) yield;
  }
  return undefined;
}

function only(formula: Formula, clauses: number[]): Formula {
  const literals = Int32Array.from(clauses.flatMap((clause) => [...clauseOf(formula, clause)]));
  const starts = Int32Array.of(0, clauseOf(formula, clauses[0]).length, literals.length);
  return {
    ...formula,
    clauseCount: clauses.length,
    starts: starts.subarray(0, clauses.length + 1),
    literals,
    circuit: undefined,
  };
}
