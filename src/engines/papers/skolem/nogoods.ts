/**
 * What closed branches teach. A nogood is a set of decisions that cannot hold together. As a symbolic clause, it
 * has the negations of its existential decisions as literals, and its universal ones as the index set.
 */
import { type Literal, negate, negative, positive, TRUE } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import type { Task } from '../../../work/task.js';
import { type Blame, NO_BLAME } from './index-sets.js';
import type { SymbolicFormula } from './symbolic-formula.js';

const ACTIVITY_GROWTH = 1.05;
const RESCALE_AT = 1e100;

export class Nogoods {
  /** By variable: how often it has lately been to blame. */
  readonly activity: Float64Array;
  private increment = 1;
  private readonly kept: Literal[][] = [];

  constructor(
    private readonly capacity: number,
    variableCount: number,
  ) {
    this.activity = new Float64Array(variableCount + 1);
  }

  /** Once there is no room, the longest goes. Returns whether it has any room at all. */
  learn(decisions: Literal[]): boolean {
    const { kept, activity } = this;
    for (const literal of decisions) activity[literal >> 1] += this.increment;
    if ((this.increment *= ACTIVITY_GROWTH) > RESCALE_AT) {
      this.increment /= RESCALE_AT;
      activity.forEach((score, variable) => (activity[variable] = score / RESCALE_AT));
    }
    kept.splice(
      kept.findLastIndex(({ length }) => length < decisions.length) + 1,
      0,
      decisions.sort((a, b) => a - b),
    );
    if (kept.length > this.capacity) kept.pop();
    return this.capacity > 0;
  }

  /** Adds those that bear on a case. `decided` gives each decision on its path the blame for it. */
  *addTo(formula: SymbolicFormula, decided: ReadonlyMap<Literal, Blame>): Task<void> {
    const { player } = formula.sets.formula;
    // A variable that has left the case must stay out: it may lie before a universal that has been split.
    const isOpen = (literal: Literal): boolean =>
      player[literal >> 1] !== FORALL &&
      formula.count(positive(literal >> 1)) + formula.count(negative(literal >> 1)) > 0;
    for (const nogood of this.kept) {
      if (formula.bdd.meter.spend(5 + 5 * nogood.length)) yield;
      if (!nogood.every((literal) => decided.has(literal) || isOpen(literal))) continue;
      const blame = nogood.reduce((sum, literal) => sum | (decided.get(literal) ?? NO_BLAME), NO_BLAME);
      yield* formula.add(nogood.filter((literal) => !decided.has(literal)).map(negate), TRUE, blame);
    }
  }
}
