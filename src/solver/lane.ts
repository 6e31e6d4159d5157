/** One contestant of the portfolio. */
import type { Verdict } from '../certificates/verdict.js';
import type { Formula } from '../formula/formula.js';
import type { Context } from '../work/context.js';
import type { Settings } from '../work/options.js';
import type { Task } from '../work/task.js';
import { engineNamed } from './request.js';
import { withMove } from './self-reduction.js';

/** The name of the lane that runs the passes. It gives way to the lanes in its `next`. */
export const PREPROCESS = 'preprocess';

/** Plain data, so that it can be sent to a worker. */
export interface Lane {
  readonly engine: string;
  /** The user's settings override these. */
  readonly settings?: Settings;
  /** Its part of the work, relative to the other lanes that are running. */
  readonly share: number;
  /** It joins once the race has done this much work: loading and compiling an engine is not free. */
  readonly after?: number;
  /** It drops out once it has done this much work itself. */
  readonly budget?: number;
  /** Once a counter of its engine, or else its work, has reached `at`, it gets this share instead, and no budget. */
  readonly later?: { readonly counter?: string; readonly at: number; readonly share: number };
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
