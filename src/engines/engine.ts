import type { Verdict } from '../certificates/verdict.js';
import type { Formula } from '../formula/formula.js';
import type { Context, Goal } from '../work/context.js';
import type { OptionGroup } from '../work/options.js';
import type { Task } from '../work/task.js';

/** Decides a formula by one method, or throws `GaveUp` with the reason why it cannot. */
export type Engine = (formula: Formula, context: Context) => Task<Verdict>;

/** An engine's row in the table. Rows are read at every start, so the engine itself loads on demand. */
export interface EngineRow {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionGroup;
  /**
   * The goals that it serves beside `truth`. A verdict with a strategy needs no move of its own, and
   * an engine without `move` is asked again with one outer variable fixed after another.
   */
  readonly gives: readonly Goal[];
  load(): Promise<Engine>;
}
