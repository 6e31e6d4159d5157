/** The two ways in which style B splits a formula into cases. */
import {
  FALSE,
  type Literal,
  negate,
  negative,
  positive,
  TRUE,
  type Variable,
} from '../../../formula/literal.js';
import type { Task } from '../../../work/task.js';
import type { SymbolicClause } from './index-sets.js';
import type { SymbolicFormula } from './symbolic-formula.js';

/** Above 1, so that the sign that satisfies more is tried first. */
const OWN_SIGN_WEIGHT = 1.1;

/** Some clauses, with a literal made true. */
interface Case {
  readonly clauses: readonly SymbolicClause[];
  readonly literal: Literal;
}

export interface Cases {
  /** Whether all must be true, or only one. */
  readonly needsAll: boolean;
  readonly open: Case[];
}

export function* splitIntoParts(formula: SymbolicFormula): Task<Cases | undefined> {
  const parts: SymbolicClause[][] = [];
  const { meter } = formula.bdd;
  const unseen = new Set<Variable>();
  for (const variable of yield* formula.variables()) {
    unseen.add(variable);
    if (meter.spend(5)) yield;
  }
  for (const start of unseen) {
    const part = new Set<SymbolicClause>();
    const queue = [start];
    unseen.delete(start);
    for (const variable of queue) {
      for (const clause of [positive(variable), negative(variable)].flatMap((l) => formula.clausesWith(l))) {
        if (part.has(clause)) continue;
        part.add(clause);
        for (const literal of clause.literals) if (unseen.delete(literal >> 1)) queue.push(literal >> 1);
        if (meter.spend(5 + 2 * clause.literals.length)) yield;
      }
      if (meter.spend(50)) yield;
    }
    parts.push([...part]);
  }
  if (parts.length < 2) return undefined;
  parts.sort((a, b) => b.length - a.length);
  return { needsAll: true, open: parts.map((clauses) => ({ clauses, literal: TRUE })) };
}

/** An existential before every universal that still matters has only one ground copy, so it can be tried out. */
export function* splitOnVariable(
  { bdd }: SymbolicFormula,
  clauses: readonly SymbolicClause[],
  activity?: Float64Array,
): Task<Cases> {
  const nodes = yield* bdd.reach(clauses.map(({ index }) => index));
  const firstUniversal = nodes.reduce((least, node) => Math.min(least, bdd.labelOf(2 * node)), Infinity);
  const weights = new Map<Literal, number>();
  for (const { literals } of clauses) {
    for (const literal of literals) weights.set(literal, (weights.get(literal) ?? 0) + literals.length ** -2);
    if (bdd.meter.spend(12 * literals.length)) yield;
  }
  let best = FALSE;
  let [bestActivity, bestScore] = [0, 0];
  for (const [literal, weight] of weights) {
    const score = OWN_SIGN_WEIGHT * weight + (weights.get(negate(literal)) ?? 0);
    const own = activity?.[literal >> 1] ?? 0;
    if (literal >> 1 < firstUniversal && (own - bestActivity || score - bestScore) > 0)
      [best, bestActivity, bestScore] = [literal, own, score];
    if (bdd.meter.spend(4)) yield;
  }
  const first = best === FALSE ? positive(firstUniversal) : best;
  return { needsAll: best === FALSE, open: [negate(first), first].map((literal) => ({ clauses, literal })) };
}
