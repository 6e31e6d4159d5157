/** A set of symbolic clauses, and the few changes from which all rules are made. */
import { hashRange } from '../../../collections/hash.js';
import { IntVector } from '../../../collections/int-vector.js';
import type { Bdd } from '../../../diagrams/bdd.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { FALSE, isNegative, type Literal, negate, TRUE, type Variable } from '../../../formula/literal.js';
import type { Task } from '../../../work/task.js';
import { type Blame, type IndexSets, NO_BLAME, type SymbolicClause } from './index-sets.js';

/** A clause as a formula holds it. Once its index set is empty it is gone, and stays so. */
export interface StoredClause extends SymbolicClause {
  index: Edge;
  blame: Blame;
  /** The next clause with the same hash. */
  next: StoredClause | undefined;
}

interface Occurrences {
  /** May hold clauses that are gone. */
  clauses: StoredClause[];
  count: number;
}

function hashOf(literals: readonly Literal[]): number {
  return hashRange(literals, 0, literals.length) >> 2;
}

/** No two clauses have the same literals. */
export class SymbolicFormula {
  size = 0;
  isContradictory = false;
  /** Once it is contradictory: why. */
  blame = NO_BLAME;
  /** Counts the changes, so that a caller can tell a fixpoint. */
  changes = 0;
  readonly bdd: Bdd;
  /** Literals that may have a unit clause. */
  readonly units: Literal[] = [];
  private readonly byHash = new Map<number, StoredClause>();
  private readonly occurrences = new Map<Literal, Occurrences>();

  constructor(readonly sets: IndexSets) {
    this.bdd = sets.bdd;
  }

  get truth(): boolean | undefined {
    if (this.isContradictory) return false;
    return this.size === 0 ? true : undefined;
  }

  /** The formula must not change meanwhile. */
  *clauses(): Generator<SymbolicClause> {
    for (const first of this.byHash.values()) {
      for (let clause: StoredClause | undefined = first; clause; clause = clause.next) yield clause;
    }
  }

  /** Copies of the clauses, which later changes leave alone. */
  *list(): Task<SymbolicClause[]> {
    const copies: SymbolicClause[] = [];
    for (const { literals, index, blame } of this.clauses()) {
      copies.push({ literals, index, blame });
      if (this.bdd.meter.spend(10)) yield;
    }
    return copies;
  }

  /** The existentials that occur, innermost first. */
  *variables(): Task<Int32Array> {
    const variables = new IntVector();
    for (const [literal, { count }] of this.occurrences) {
      if (count > 0 && (!isNegative(literal) || this.count(negate(literal)) === 0))
        variables.push(literal >> 1);
      if (this.bdd.meter.spend(20)) yield;
    }
    return variables.view().sort().reverse();
  }

  count(literal: Literal): number {
    return this.occurrences.get(literal)?.count ?? 0;
  }

  clausesWith(literal: Literal): StoredClause[] {
    const occurrences = this.occurrences.get(literal);
    if (!occurrences) return [];
    this.bdd.meter.ticks += 25 + 5 * occurrences.clauses.length;
    if (occurrences.count < occurrences.clauses.length) {
      occurrences.clauses = occurrences.clauses.filter(({ index }) => index !== FALSE);
    }
    return occurrences.clauses.slice();
  }

  indexOf(literals: readonly Literal[]): Edge {
    return this.find(literals)?.index ?? FALSE;
  }

  blameOf(literals: readonly Literal[]): Blame {
    return this.find(literals)?.blame ?? NO_BLAME;
  }

  refute(blame: Blame): void {
    // The smaller number lets the search jump back further.
    if (!this.isContradictory || blame < this.blame) this.blame = blame;
    this.isContradictory = true;
  }

  /** Adds sorted literals that are no tautology, under any set of assignments. */
  *add(literals: readonly Literal[], index: Edge, blame = NO_BLAME): Task<void> {
    if (index === FALSE) return;
    if (literals.length === 0) this.refute(blame);
    else {
      const projected = yield* this.sets.project(index, literals[literals.length - 1] >> 1);
      const known = this.find(literals);
      const union = known ? yield* this.bdd.or(projected, known.index) : projected;
      const clause = known ?? this.create(literals);
      if (union !== clause.index) clause.blame = union === projected ? blame : clause.blame | blame;
      this.setIndex(clause, union);
    }
  }

  /** Drops the ground clauses of a symbolic clause that lie in a set, and returns their part of the set. */
  *remove(clause: StoredClause, where: Edge): Task<Edge> {
    const { index } = clause;
    const removed = yield* this.bdd.and(index, where);
    if (removed !== FALSE) this.setIndex(clause, yield* this.bdd.and(index, negate(where)));
    return removed;
  }

  /** Puts a constant or an earlier literal in place of those ground copies of a literal that lie in a set. */
  *replace(literal: Literal, value: Literal, where: Edge, blame = NO_BLAME): Task<void> {
    if (where === FALSE) return;
    const { changes, sets } = this;
    for (const sign of [0, 1]) {
      for (const clause of this.clausesWith(literal ^ sign)) {
        const removed = yield* this.remove(clause, where);
        this.bdd.meter.ticks += clause.literals.length >> 2;
        if (removed === FALSE || (value ^ sign) === TRUE) continue;
        const rest = joined(clause.literals, value > TRUE ? [value ^ sign] : [], literal >> 1);
        if (rest) yield* this.add(rest, removed, clause.blame | blame);
      }
    }
    if (!sets.model || this.changes === changes) return;
    yield* sets.model.require(literal, where, [negate(value)]);
    if (value > TRUE) yield* sets.model.require(negate(literal), where, [value]);
  }

  /** Collects garbage if it pays. The caller must hold no index set but those of clauses. */
  *tidy(): Task<void> {
    if (this.bdd.crowded) yield* this.sets.collect(this.clauses());
    if (this.bdd.meter.spend(20)) yield;
  }

  private find(literals: readonly Literal[]): StoredClause | undefined {
    const isSame = (other: readonly Literal[]): boolean =>
      other.length === literals.length && other.every((literal, i) => literal === literals[i]);
    let clause = this.byHash.get(hashOf(literals));
    while (clause && !isSame(clause.literals)) clause = clause.next;
    this.bdd.meter.ticks += 30 + 2 * literals.length;
    return clause;
  }

  private create(literals: readonly Literal[]): StoredClause {
    const hash = hashOf(literals);
    const clause = { literals, index: FALSE, blame: NO_BLAME, next: this.byHash.get(hash) };
    this.byHash.set(hash, clause);
    this.size++;
    for (const literal of literals) {
      let occurrences = this.occurrences.get(literal);
      if (!occurrences) this.occurrences.set(literal, (occurrences = { clauses: [], count: 0 }));
      occurrences.clauses.push(clause);
      occurrences.count++;
    }
    this.bdd.meter.ticks += 120 + 15 * literals.length;
    return clause;
  }

  private setIndex(clause: StoredClause, index: Edge): void {
    if (index === clause.index) return;
    clause.index = index;
    this.changes++;
    if (index === FALSE) this.unfile(clause);
    else if (clause.literals.length === 1) this.units.push(clause.literals[0]);
  }

  private unfile(clause: StoredClause): void {
    const hash = hashOf(clause.literals);
    let before = this.byHash.get(hash)!;
    if (before !== clause) {
      while (before.next !== clause) before = before.next!;
      before.next = clause.next;
    } else if (clause.next) this.byHash.set(hash, clause.next);
    else this.byHash.delete(hash);
    this.size--;
    for (const literal of clause.literals) this.occurrences.get(literal)!.count--;
  }
}

/** The sorted union of two sorted clauses without the pivot, unless it is a tautology. */
export function joined(a: readonly Literal[], b: readonly Literal[], pivot: Variable): Literal[] | undefined {
  const union: Literal[] = [];
  for (let i = 0, j = 0, last = FALSE; i < a.length || j < b.length;) {
    const literal = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
    if (literal >> 1 === pivot || literal === last) continue;
    if (literal === negate(last)) return undefined;
    union.push((last = literal));
  }
  return union;
}
