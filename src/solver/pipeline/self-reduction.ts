import { outerPlayerWins, type Verdict } from '../../certificates/verdict.js';
import type { Engine } from '../../engines/engine.js';
import { type Formula, outerVariables } from '../../formula/formula.js';
import { type Literal, negative, positive } from '../../formula/literal.js';
import { restrict } from '../../formula/restrict.js';
import type { Context } from '../../work/context.js';
import type { Task } from '../../work/task.js';

/** Gets a winning move from an engine that only says yes or no, by fixing one outer variable after another. */
export function* withMove(engine: Engine, formula: Formula, given: Context): Task<Verdict> {
  const context: Context = { ...given, goal: 'truth', onLosingMove: undefined };
  const { truth } = yield* engine(formula, context);
  if (!outerPlayerWins(formula, truth)) return { truth };
  const move: Literal[] = [];
  for (const variable of outerVariables(formula)) {
    const rest = restrict(formula, [...move, negative(variable)]);
    if (context.meter.spend(formula.literals.length + formula.variableCount)) yield;
    move.push((yield* engine(rest, context)).truth === truth ? negative(variable) : positive(variable));
  }
  return { truth, move };
}
