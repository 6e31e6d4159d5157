/**
 * The calculus of Stéphan, "Propos sur les formules booléennes quantifiées" (2010), section 1.4. Its states
 * sort the subformulas of a matrix over implication and negation into classes of equal value.
 */
import type { Formula } from '../formula/formula.js';
import { FALSE, type Literal, negate, TRUE } from '../formula/literal.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import { matrixCircuit } from '../transform/raise.js';
import { decompose, dual, type Triples } from '../transform/triples.js';
import type { Meter, Task } from '../work/task.js';

/** The kinds of step beside the merge rules, whose kind is their number. */
export const [CHOOSE, BRANCH, AXIOM] = [16, 17, 18];

/**
 * A proof tree in preorder. Step `i` has the kind `steps[2 * i]` and the argument `steps[2 * i + 1]`: the index of
 * a merge rule's implication, or the literal that a quantifier rule makes true. A branch has two subtrees,
 * the second for the negated literal.
 */
export interface Derivation {
  /** The calculus proves truth only, so for a false formula this is a proof of its negation. */
  readonly truth: boolean;
  readonly steps: Int32Array;
}

/** The subformulas of the formula, or of its negation, as implications. */
export function* implicationsOf(formula: Formula, truth: boolean, meter: Meter): Task<Triples> {
  const triples = yield* decompose(formula, yield* matrixCircuit(formula, meter), { xor: false }, meter);
  return truth ? triples : dual(triples);
}

type Equation = readonly [Literal, Literal];

/** The rules speak of an implication Z = X -> Y. These three are literals too, over the places of a triple. */
const [X, Y, Z] = [2, 4, 6];

interface MergeRule {
  readonly premise: Equation;
  readonly conclusions: readonly Equation[];
  /** Of X and Y, the one that must be an existential quantified before the other, a universal. */
  readonly earlier?: Literal;
}

// prettier-ignore
const RULES: readonly MergeRule[] = [
  { premise: [Z, negate(Y)], conclusions: [[X, FALSE], [Y, FALSE]] },
  { premise: [Z, X], conclusions: [[X, TRUE], [Y, TRUE]] },
  { premise: [Z, FALSE], conclusions: [[X, TRUE], [Y, FALSE]] },
  { premise: [Y, FALSE], conclusions: [[Z, negate(X)]] },
  { premise: [X, negate(Y)], conclusions: [[Z, negate(X)]] },
  { premise: [X, FALSE], conclusions: [[Z, TRUE]] },
  { premise: [Y, TRUE], conclusions: [[Z, TRUE]] },
  { premise: [X, Y], conclusions: [[Z, TRUE]] },
  { premise: [X, TRUE], conclusions: [[Z, Y]] },
  { premise: [Z, TRUE], earlier: Y, conclusions: [[Y, TRUE]] },
  { premise: [Z, Y], earlier: Y, conclusions: [[Y, TRUE]] },
  { premise: [Z, Y], earlier: X, conclusions: [[X, TRUE]] },
  { premise: [Z, negate(X)], earlier: Y, conclusions: [[Y, FALSE]] },
  { premise: [Z, negate(X)], earlier: X, conclusions: [[X, FALSE]] },
  { premise: [Z, TRUE], earlier: X, conclusions: [[X, FALSE]] },
];

export const RULE_COUNT = RULES.length;

/**
 * The classes that a merge rule joins, or nothing if its premise fails. The implication is given by the
 * outermost members of its three classes.
 */
export function conclusionsOf(
  rule: number,
  triple: ArrayLike<Literal>,
  player: Uint8Array,
): Equation[] | undefined {
  const { premise, conclusions, earlier } = RULES[rule - 1];
  const at = (place: Literal): Literal => (place <= TRUE ? place : triple[(place >> 1) - 1] ^ (place & 1));
  if (at(premise[0]) !== at(premise[1])) return undefined;
  if (earlier !== undefined) {
    const [first, second] = [at(earlier) >> 1, at(X + Y - earlier) >> 1];
    if (first === 0 || first > second || player[first] !== EXISTS || player[second] !== FORALL)
      return undefined;
  }
  return conclusions.map(([a, b]) => [at(a), at(b)]);
}
