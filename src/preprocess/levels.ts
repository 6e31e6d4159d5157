/** The prefix of the formula in the store. */
import type { Variable } from '../formula/literal.js';
import type { ClauseStore } from './store.js';

/** Joins the blocks on both sides of each block that no longer occurs. */
export function mergeBlocks(store: ClauseStore): void {
  const { level, variableCount, openLevel } = store;
  const renamed = new Int32Array(deepestLevel(store) + 1);
  for (let variable = 1; variable <= variableCount; variable++)
    if (store.occurs(variable)) renamed[level[variable]] = 1;
  let current = openLevel;
  for (let old = 0; old < renamed.length; old++) {
    if (old >= openLevel && renamed[old] && (old ^ current) & 1) current++;
    renamed[old] = old < openLevel ? old : current;
  }
  for (let variable = 1; variable <= variableCount; variable++)
    if (store.occurs(variable)) level[variable] = renamed[level[variable]];
  store.meter.ticks += variableCount;
}

/** The level of the innermost variable that occurs, or 0. */
export function deepestLevel(store: ClauseStore): number {
  let deepest = 0;
  for (let variable = 1; variable <= store.variableCount; variable++)
    if (store.occurs(variable)) deepest = Math.max(deepest, store.level[variable]);
  return deepest;
}

/** The variables that occur and pass the test. */
export function variablesWhere(store: ClauseStore, test: (variable: Variable) => boolean): Variable[] {
  const variables = [];
  for (let variable = 1; variable <= store.variableCount; variable++)
    if (store.occurs(variable) && test(variable)) variables.push(variable);
  store.meter.ticks += store.variableCount;
  return variables;
}
