/** Carries a formula into the store and out again. */
import type { Formula } from '../formula/formula.js';
import { createPrefix, type Player } from '../formula/prefix.js';
import type { Context, Goal } from '../work/context.js';
import type { Task } from '../work/task.js';
import { Journal } from './journal.js';
import { deepestLevel, mergeBlocks } from './levels.js';
import { ClauseStore, NO_CLAUSE } from './store.js';

/** The store at one moment. In `formula.numbers`, each variable has the number that it has in the store. */
export interface Snapshot {
  readonly formula: Formula;
  readonly position: number;
}

/** Variables and clauses keep their numbers. With `keepOuter`, the outermost block becomes parameters. */
export function* load(formula: Formula, { meter, goal }: Context, keepOuter = false): Task<ClauseStore> {
  const outerLevel = formula.blocks.at(0)?.player ?? 0;
  const deepestLevels: Record<Goal, number> = { truth: -1, move: outerLevel, strategy: Infinity, proof: -1 };
  const store = new ClauseStore(meter, new Journal(deepestLevels[goal]));
  if (keepOuter) store.openLevel = 1;
  for (let variable = 1; variable <= formula.variableCount; variable++) {
    const depth = formula.depth[variable];
    store.newVariable(keepOuter && depth === 0 ? 0 : depth + outerLevel);
    if (meter.spend(2)) yield;
  }
  for (let clause = 0; clause < formula.clauseCount;) {
    do {
      const end = formula.starts[clause + 1];
      for (let i = formula.starts[clause]; i < end; i++) store.draft.push(formula.literals[i]);
      if (store.addDraft() === NO_CLAUSE) store.skipNumber();
    } while (++clause < formula.clauseCount && !meter.due);
    if (meter.due) yield;
  }
  return store;
}

/**
 * The formula in the store, over the variables that occur. Its clauses are in the store's order. A formula has
 * no empty block, so the store's blocks are merged first: what a pass finds in one prefix must hold in the other.
 */
export function* snapshot(store: ClauseStore): Task<Snapshot> {
  mergeBlocks(store);
  const { level, size, start, meter, refuted } = store;
  const variableEnd = refuted ? 0 : store.variableCount + 1;
  const sizes = new Int32Array(deepestLevel(store) + 1);
  for (let variable = 1; variable < variableEnd; variable++)
    if (store.occurs(variable)) sizes[level[variable]]++;
  const prefix = createPrefix(runsOf(sizes));
  if (meter.spend(10 * sizes.length)) yield;

  let placed = 1;
  const next = sizes.map((size) => (placed += size) - size);
  const numbers = new Int32Array(placed);
  const renamed = new Int32Array(variableEnd);
  for (let variable = 1; variable < variableEnd; variable++)
    if (store.occurs(variable)) numbers[(renamed[variable] = next[level[variable]]++)] = variable;
  if (meter.spend(2 * variableEnd)) yield;

  const clauseCount = refuted ? 1 : store.clauseCount;
  const starts = new Int32Array(clauseCount + 1);
  const literals = new Int32Array(refuted ? 0 : store.literalCount);
  for (let clause = 0, index = 0, end = 0; end < literals.length; clause++) {
    if (size[clause] === 0) continue;
    for (let i = start[clause]; i < start[clause] + size[clause]; i++)
      literals[end++] = 2 * renamed[store.literals[i] >> 1] + (store.literals[i] & 1);
    starts[++index] = end;
    if (meter.spend(2 + size[clause])) yield;
  }
  const declared = { variables: prefix.variableCount, clauses: clauseCount };
  const formula = { ...prefix, clauseCount, starts, literals, numbers, declared };
  return { formula, position: store.journal.position };
}

function* runsOf(sizesByLevel: Int32Array): Generator<{ player: Player; size: number }> {
  for (let level = 0; level < sizesByLevel.length; level++)
    yield { player: (level & 1) as Player, size: sizesByLevel[level] };
}
