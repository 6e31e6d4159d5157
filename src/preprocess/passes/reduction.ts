/** Universal reduction of the clauses in the store, which is due again whenever variables have moved. */
import type { Task } from '../../work/task.js';
import type { ClauseStore } from '../store.js';

export function* reduceAll(store: ClauseStore): Task<void> {
  if (!store.needsReduction) return;
  for (let clause = 0, end = store.clauseEnd; clause < end; clause++) {
    const { literals, level, start, size } = store;
    let deepest = 0;
    for (let i = start[clause]; i < start[clause] + size[clause]; i++)
      deepest = Math.max(deepest, level[literals[i] >> 1]);
    if (store.meter.spend(1 + size[clause])) yield;
    if (deepest & 1) store.shorten(clause);
  }
  store.needsReduction = false;
}
