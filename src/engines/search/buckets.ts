/**
 * Sorts the clauses for `Cover`. A *flexible* variable is one that the existential player may set last of all,
 * so that no cube needs to name it: one of the innermost block, or a gate. They are put in a row, and each clause
 * goes to the bucket of its last flexible literal.
 */
import { IntLists } from '../../collections/int-lists.js';
import { IntVector } from '../../collections/int-vector.js';
import type { Formula } from '../../formula/formula.js';
import { negative, positive, type Variable } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';

/** Pairs of clauses in one bucket that are worth comparing. */
const MOST_PAIRS = 4000;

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
}

export function* fillBuckets(formula: Formula, flexible: readonly Variable[], meter: Meter): Task<Buckets> {
  const { starts, literals, variableCount } = formula;
  const place = new Int32Array(variableCount + 1);
  flexible.forEach((variable, index) => (place[variable] = index + 1));
  const all = new IntLists(2 * variableCount + 2);
  const rigid = new IntVector();
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    let last = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (place[literals[i] >> 1] > place[last >> 1]) last = literals[i];
    }
    if (last === 0) rigid.push(clause);
    else all.push(last, clause);
    if (meter.spend(2 + starts[clause + 1] - starts[clause])) yield;
  }

  const heldBy = new Int32Array(2 * variableCount + 2).fill(-1);
  const isBlocked = (clause: number, pivot: number): boolean => {
    for (let i = starts[clause]; i < starts[clause + 1]; i++)
      if (literals[i] !== pivot) heldBy[literals[i]] = clause;
    for (let at = 0; at < all.size[pivot ^ 1]; at++) {
      const other = all.data[all.start[pivot ^ 1] + at];
      let i = starts[other];
      while (i < starts[other + 1] && heldBy[literals[i] ^ 1] !== clause) i++;
      meter.ticks += 1 + ((i - starts[other]) >> 2);
      if (i === starts[other + 1]) return false;
    }
    return true;
  };
  const blocked = new IntLists(2 * variableCount + 2);
  const unblocked = new IntLists(2 * variableCount + 2);
  for (const variable of flexible) {
    const isSmall = all.size[positive(variable)] * all.size[negative(variable)] <= MOST_PAIRS;
    for (let pivot = positive(variable); pivot <= negative(variable); pivot++) {
      for (let at = 0; at < all.size[pivot]; at++) {
        const clause = all.data[all.start[pivot] + at];
        (isSmall && isBlocked(clause, pivot) ? blocked : unblocked).push(pivot, clause);
        if (meter.spend(4)) yield;
      }
    }
  }
  return { flexible, place, blocked, unblocked, rigid };
}
