/**
 * Drops a universal from each clause in which no existential depends on it under the reflexive
 * resolution-path scheme. The plain resolution-path scheme would be unsound here.
 */
import type { Formula } from '../../formula/formula.js';
import { positive, type Variable } from '../../formula/literal.js';
import { FORALL } from '../../formula/prefix.js';
import type { Dependencies } from '../../structure/dependencies/dependencies.js';
import { findDependencies } from '../../structure/dependencies/find.js';
import { GaveUp } from '../../work/errors.js';
import type { Task } from '../../work/task.js';
import { chooseCase } from '../choose-case.js';
import type { Lifting } from '../journal.js';
import { snapshot } from '../transfer.js';
import type { Workbench } from '../workbench.js';

/** Literals are compared pair by pair, so longer clauses stay as they are. */
const LONGEST = 2000;
/** Each universal whose function must be found again costs a sweep of the formula: this many literals in all. */
const MOST_SWEPT = 5_000_000;

export function* resolutionPaths({ store, context, isCautious }: Workbench): Task<void> {
  if (isCautious) return;
  const { formula } = yield* snapshot(store);
  const { starts, literals, numbers, player, depth, blocks } = formula;
  let dependencies: Dependencies;
  try {
    dependencies = yield* findDependencies(formula, 'reflexive-resolution-path', store.meter, {
      universalOnly: true,
    });
  } catch (error) {
    if (error instanceof GaveUp) return;
    throw error;
  }
  const drops = context.goal === 'strategy' ? new Drops(formula) : undefined;
  if (drops) store.journal.addUndo(FORALL, (lifting) => drops.undo(lifting));
  // Which value of a dropped universal wins is a question as hard as the game after it. A SAT solver can answer
  // it in the innermost universal block; in the others, universals whose values are asked for stay.
  const mayGo = (variable: Variable): boolean =>
    drops
      ? depth[variable] === blocks.length - 2 && drops.hasRoomFor(variable)
      : !store.journal.records(store.level[numbers[variable]]);

  for (let clause = 0, index = 0; index < formula.clauseCount; clause++) {
    if (store.size[clause] === 0) continue;
    if (store.size[clause] > LONGEST) {
      index++;
      continue;
    }
    for (let i = starts[index]; i < starts[index + 1]; i++) {
      const variable = literals[i] >> 1;
      const isTried = player[variable] === FORALL && mayGo(variable);
      if (isTried) store.meter.ticks += store.size[clause] >> 1;
      if (isTried && !hasDependant(formula, dependencies, index, variable)) drops?.add(i);
      else store.draft.push(positive(numbers[variable]) | (literals[i] & 1));
    }
    index++;
    if (store.draft.length === store.size[clause]) store.draft.clear();
    else {
      store.addDraft();
      store.remove(clause);
    }
    if (store.meter.spend(2 + store.size[clause])) yield;
  }
}

function hasDependant(
  { starts, literals }: Formula,
  relation: Dependencies,
  clause: number,
  universal: number,
): boolean {
  for (let i = starts[clause]; i < starts[clause + 1]; i++)
    if (relation.depends(universal, literals[i] >> 1)) return true;
  return false;
}

/** The literals that have been dropped from a snapshot. */
class Drops {
  private readonly universals = new Set<Variable>();
  /** By place in the formula's literals. */
  private readonly isDropped: Uint8Array;

  constructor(private readonly formula: Formula) {
    this.isDropped = new Uint8Array(formula.literals.length);
  }

  hasRoomFor(universal: Variable): boolean {
    return this.universals.has(universal) || this.universals.size * this.isDropped.length < MOST_SWEPT;
  }

  add(place: number): void {
    this.isDropped[place] = 1;
    this.universals.add(this.formula.literals[place] >> 1);
  }

  /** Puts one universal back after another. Fewer literals mean fewer paths, so each step is sound by itself. */
  *undo(lifting: Lifting): Task<void> {
    const { formula, isDropped } = this;
    const missing = new Set(this.universals);
    for (const universal of this.universals) {
      missing.delete(universal);
      const starts = new Int32Array(formula.starts.length);
      const literals = new Int32Array(formula.literals.length);
      let end = 0;
      for (let clause = 0; clause < formula.clauseCount; starts[++clause] = end) {
        for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++)
          if (!isDropped[i] || !missing.has(formula.literals[i] >> 1)) literals[end++] = formula.literals[i];
        if (lifting.meter.spend(1 + end - starts[clause])) yield;
      }
      yield* chooseCase({ ...formula, starts, literals: literals.subarray(0, end) }, universal, lifting);
    }
  }
}
