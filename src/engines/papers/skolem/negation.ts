/** Skolemisation gives the existential player's functions only, so the other's come from the negated formula. */
import { finishStrategy, type Strategy } from '../../../certificates/strategy.js';
import { FormulaBuilder } from '../../../formula/builder.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import { isNegative } from '../../../formula/literal.js';
import { EXISTS, FORALL, variablesOf } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';

/** The players swap variables, which keep their places. One more existential for each clause says that it is false. */
export function* negation(formula: Formula, meter: Meter): Task<Formula> {
  const builder = new FormulaBuilder();
  for (const block of formula.blocks) {
    builder.quantify(block.player === EXISTS ? FORALL : EXISTS, variablesOf(block));
    if (meter.spend(10 * (1 + block.last - block.first))) yield;
  }
  const selectors = Array.from(
    { length: formula.clauseCount },
    (_, index) => formula.variableCount + 1 + index,
  );
  builder.quantify(EXISTS, selectors).addClause(selectors);
  for (const [index, selector] of selectors.entries()) {
    for (const literal of clauseOf(formula, index)) {
      builder.clause(-selector, isNegative(literal) ? literal >> 1 : -(literal >> 1));
      if (meter.spend(30)) yield;
    }
  }
  return builder.build();
}

/** The existential player's strategy in the negation is the universal player's in the formula. */
export function fromNegation(formula: Formula, strategy: Strategy, meter: Meter): Task<Strategy> {
  return finishStrategy(formula, { ...strategy, player: FORALL }, meter);
}
