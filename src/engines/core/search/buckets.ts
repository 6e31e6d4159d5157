/**
 * Sorts the clauses for `Cover`. A *flexible* variable is one that the existential player may set last of all,
 * so that no cube needs to name it: one of the innermost block, or a gate. They are put in a row, and each clause
 * goes to the bucket of its last flexible literal, unless it is blocked from the start.
 */
import { IntLists } from '../../../collections/int-lists.js';
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula } from '../../../formula/formula.js';
import { negative, positive, type Variable } from '../../../formula/literal.js';
import type { Meter, Task } from '../../../work/task.js';
import { BlockedClauses, MOST_PAIRS } from './blocked.js';

export interface Buckets {
  readonly flexible: readonly Variable[];
  /** By variable: its place in `flexible`, from 1; 0 for the others. */
  readonly place: Int32Array;
  /** By literal: the clauses in its bucket whose resolvents with the opposite bucket are all tautologies. */
  readonly blocked: IntLists;
  /** By literal: the other clauses in its bucket. */
  readonly unblocked: IntLists;
  /** The clauses with no flexible literal. */
  readonly rigid: IntVector;
  /** Knows the clauses that are blocked from the start. */
  readonly clauses: BlockedClauses;
}

export function* fillBuckets(formula: Formula, flexible: readonly Variable[], meter: Meter): Task<Buckets> {
  const { starts, literals, variableCount } = formula;
  const place = new Int32Array(variableCount + 1);
  flexible.forEach((variable, index) => (place[variable] = index + 1));
  const clauses = new BlockedClauses(formula, meter);
  if (flexible.length > 0) yield* clauses.removeAll(place);
  const all = new IntLists(2 * variableCount + 2);
  const rigid = new IntVector();
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (clauses.isRemoved[clause]) continue;
    let last = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (place[literals[i] >> 1] > place[last >> 1]) last = literals[i];
    }
    if (last === 0) rigid.push(clause);
    else all.push(last, clause);
    if (meter.spend(2 + starts[clause + 1] - starts[clause])) yield;
  }

  const blocked = new IntLists(2 * variableCount + 2);
  const unblocked = new IntLists(2 * variableCount + 2);
  for (const variable of flexible) {
    const isSmall = all.size[positive(variable)] * all.size[negative(variable)] <= MOST_PAIRS;
    for (let pivot = positive(variable); pivot <= negative(variable); pivot++) {
      for (let at = 0; at < all.size[pivot]; at++) {
        const clause = all.data[all.start[pivot] + at];
        const from = all.start[pivot ^ 1];
        const isBlocked =
          isSmall && clauses.isBlocked(clause, pivot, all.data, from, from + all.size[pivot ^ 1]);
        (isBlocked ? blocked : unblocked).push(pivot, clause);
        if (meter.spend(4)) yield;
      }
    }
  }
  return { flexible, place, blocked, unblocked, rigid, clauses };
}
