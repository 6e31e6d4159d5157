/** One contestant of the portfolio. */
import type { Verdict } from '../../certificates/verdict.js';
import type { Formula } from '../../formula/formula.js';
import type { Context } from '../../work/context.js';
import type { Settings } from '../../work/options.js';
import type { Task } from '../../work/task.js';
import { engineNamed } from './request.js';
import { withMove } from './self-reduction.js';

/** The name of the lane that runs the passes. It gives way to the lanes in its `next`. */
export const PREPROCESS = 'preprocess';

/** Plain data, so that it can be sent to a worker. */
export interface Lane {
  readonly engine: string;
  /** The user's settings override these. */
  readonly settings?: Settings;
  /** Added to the user's. */
  readonly seed?: number;
  /** Its part of the work, relative to the other lanes that are running. */
  readonly share: number;
  /** It starts as if it had already done this much work: warming up an engine is not free. */
  readonly wait?: number;
  /** What one of its ticks costs, in nominal ones. */
  readonly tickCost?: number;
  /** It drops out once it has counted this many ticks. */
  readonly budget?: number;
  /** Once this counter of its engine moves, its share is multiplied. Until then the budget divides it, and ends nothing. */
  readonly breakthrough?: { readonly counter: string; readonly factor: number };
  /** It leaves out a formula with more variables. */
  readonly mostVariables?: number;
  /** The lanes that take the simplified formula. */
  readonly next?: readonly Lane[];
}

/** A verdict, and the engine that reached it. */
export interface Decision extends Verdict {
  readonly engine: string;
}

export async function startEngine(name: string, formula: Formula, context: Context): Promise<Task<Verdict>> {
  const row = engineNamed(name);
  const engine = await row.load();
  const lacksMove = context.goal === 'move' && !row.gives.includes('move');
  return lacksMove ? withMove(engine, formula, context) : engine(formula, context);
}
