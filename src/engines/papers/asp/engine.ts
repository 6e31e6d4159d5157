/** A formula is true exactly if the logic program of its winning strategies has a stable model. */
import type { Verdict } from '../../../certificates/verdict.js';
import type { Formula } from '../../../formula/formula.js';
import { programFor } from '../../../transform/logic/to-program.js';
import type { Context } from '../../../work/context.js';
import { GaveUp, InputError } from '../../../work/errors.js';
import type { Task } from '../../../work/task.js';
import { Computation } from './computation.js';

export function* asp(formula: Formula, context: Context): Task<Verdict> {
  try {
    const { rules } = yield* programFor(formula, context.meter);
    return { truth: yield* new Computation(rules, context).findsModel() };
  } catch (error) {
    throw error instanceof InputError ? new GaveUp(error.message) : error;
  }
}
