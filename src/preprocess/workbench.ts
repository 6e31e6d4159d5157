import type { Variable } from '../formula/literal.js';
import type { Context } from '../work/context.js';
import type { OptionValues } from '../work/options.js';
import type { Task } from '../work/task.js';
import type { Propagator } from './passes/units.js';
import type { Clause, ClauseStore } from './store.js';
import type { Subsumer } from './passes/subsumption.js';
import type { PREPROCESS_OPTIONS } from './table.js';

export interface Manner {
  /** Whether the user has named the passes, which then run as in their papers: until nothing changes. */
  readonly isNamed: boolean;
  /** Whether to leave out the steps through which the universal player's strategy may be hard to lift. */
  readonly isCautious?: boolean;
}

/** What the passes share. */
export interface Workbench extends Manner {
  readonly store: ClauseStore;
  readonly context: Context;
  readonly options: OptionValues<typeof PREPROCESS_OPTIONS>;
  readonly propagator: Propagator;
  readonly subsumer: Subsumer;
  /** By pass: where its last run stopped. */
  readonly cursors: Map<string, number>;
}

/** The schedule drops a pass at any pause once its budget is spent, so the store is sound at every pause. */
export type Pass = (workbench: Workbench) => Task<void>;

export function eachClause(workbench: Workbench, name: string, visit: (clause: Clause) => void): Task<void> {
  const { store } = workbench;
  return tour(workbench, name, store.clauseEnd, (clause) => store.size[clause] > 0, visit);
}

export function eachVariable(
  workbench: Workbench,
  name: string,
  visit: (variable: Variable) => void,
): Task<void> {
  const { store } = workbench;
  return tour(workbench, name, store.variableCount + 1, (variable) => store.occurs(variable), visit);
}

/** Visits each live item once, going on from where the pass's last run ran out of budget. */
function* tour(
  { store, cursors, propagator }: Workbench,
  name: string,
  end: number,
  isLive: (item: number) => boolean,
  visit: (item: number) => void,
): Task<void> {
  const first = cursors.get(name) ?? 0;
  for (let step = 0; step < end && !store.isSettled; step++) {
    const item = (first + step) % end;
    if (store.meter.spend(1)) yield;
    if (!isLive(item)) continue;
    cursors.set(name, item + 1);
    visit(item);
    if (propagator.hasWork) yield* propagator.run();
  }
}
