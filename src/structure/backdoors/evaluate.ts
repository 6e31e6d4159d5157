/** Evaluation through a backdoor (Samer and Szeider, "Backdoor Sets of Quantified Boolean Formulas", 2009). */
import type { Formula } from '../../formula/formula.js';
import { type Literal, negative, positive, type Variable } from '../../formula/literal.js';
import { winner } from '../../formula/prefix.js';
import { restrict } from '../../formula/restrict.js';
import type { Meter, Task } from '../../work/task.js';
import { type BaseClass, isInClass } from './classes.js';
import { solveHorn } from './horn.js';
import { solveTwoCnf } from './two-cnf.js';

export interface Backdoor {
  readonly base: BaseClass;
  /** In prefix order, with all that they depend on, so that they can be played first. */
  readonly variables: readonly Variable[];
}

/**
 * Plays the backdoor's variables. A leaf is won if it lies in the class and is true. Through a strong backdoor
 * every leaf lies in the class, and the result is the formula's truth value.
 */
export function* winsThrough(
  formula: Formula,
  { base, variables }: Backdoor,
  meter: Meter,
  onLeaf = (): void => {},
): Task<boolean> {
  const played: Literal[] = [];
  for (;;) {
    while (played.length < variables.length) played.push(negative(variables[played.length]));
    onLeaf();
    const leaf = played.length > 0 ? restrict(formula, played) : formula;
    if (meter.spend(300 + formula.literals.length + (formula.variableCount >> 1))) yield;
    const truth = isInClass(base, leaf) && (yield* (base === 'horn' ? solveHorn : solveTwoCnf)(leaf, meter));
    // The loser goes back to its latest variable that has a value left to try.
    const retry = played.findLastIndex(
      (literal) => literal & 1 && formula.player[literal >> 1] !== winner(truth),
    );
    if (retry < 0) return truth;
    played.splice(retry, Infinity, positive(variables[retry]));
  }
}
