/**
 * A literal blocks its clause if every resolvent on it is a tautology by a variable quantified no later.
 * A blocking existential lets the clause go (Biere, Lonsing and Seidl, "Blocked Clause Elimination for QBF",
 * 2011), and a blocking universal can itself go (Heule, Seidl and Biere, "Blocked Literals Are Universal", 2015).
 */
import { IntVector } from '../../collections/int-vector.js';
import { type Literal, negate, positive } from '../../formula/literal.js';
import { EXISTS, FORALL, type Player } from '../../formula/prefix.js';
import type { Task } from '../../work/task.js';
import type { Clause, ClauseStore } from '../store.js';
import type { Workbench } from '../workbench.js';

/** A literal with more partners than this is not tried. */
const MAX_PARTNERS = 500;

export function blockedClauses({ store }: Workbench): Task<void> {
  return removeBlocked(store, EXISTS);
}

export function blockedLiterals({ store }: Workbench): Task<void> {
  return removeBlocked(store, FORALL);
}

function* removeBlocked(store: ClauseStore, player: Player): Task<void> {
  const clauses = new IntVector();
  const name = `blocked-${player}`;
  const agenda = store.agenda(name);
  while (!store.isSettled) {
    const variable = agenda.take() || store.agenda(name).take();
    if (variable === 0) return;
    if (store.meter.spend(3)) yield;
    if (store.playerOf(variable) !== player || !store.isOpen(variable)) continue;
    for (let literal = positive(variable); literal >> 1 === variable; literal++) {
      if (store.count[negate(literal)] > MAX_PARTNERS) continue;
      store.collect(literal, clauses);
      for (let i = 0; i < clauses.length; i++) {
        tryClause(store, clauses.data[i], literal);
        if (store.meter.due) yield;
      }
    }
  }
}

function tryClause(store: ClauseStore, clause: Clause, literal: Literal): void {
  store.mark(clause);
  if (!isBlocked(store, literal)) return;
  const isUniversal = store.playerOf(literal >> 1) === FORALL;
  store.recordClause(isUniversal ? negate(literal) : literal, clause);
  if (isUniversal) store.shorten(clause, literal >> 1);
  else store.remove(clause);
}

/** Whether the literal blocks the marked clause. */
function isBlocked(store: ClauseStore, literal: Literal): boolean {
  const end = store.tidy(literal ^ 1);
  const { data, start } = store.occurrences;
  const first = start[literal ^ 1];
  for (let i = first; i < end; i++) {
    const partner = data[i];
    if (clashesOutside(store, partner, literal)) continue;
    // The partner that stops one clause is likely to stop the next.
    data[i] = data[first];
    data[first] = partner;
    return false;
  }
  return true;
}

/** Whether the partner negates a marked literal, other than the pivot and quantified no later. */
export function clashesOutside(store: ClauseStore, partner: Clause, pivot: Literal): boolean {
  const { literals, level, start, size } = store;
  const { stamps, stamp } = store.marks;
  const own = level[pivot >> 1];
  store.meter.ticks += 1 + (size[partner] >> 2);
  for (let i = start[partner], end = i + size[partner]; i < end; i++) {
    const negation = literals[i] ^ 1;
    if (stamps[negation] === stamp && negation !== pivot && level[negation >> 1] <= own) return true;
  }
  return false;
}
