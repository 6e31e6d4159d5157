/**
 * Symbolic skolemisation (Benedetti, "sKizzo user manual", section 6). An existential stands for one ground
 * variable for each assignment to the universals before it. A symbolic clause stands for one ground clause for
 * each assignment in its index set, a BDD over the universals in prefix order.
 */
import { Bdd } from '../../diagrams/bdd.js';
import type { Edge } from '../../diagrams/node-table.js';
import { clausesOf, type Formula } from '../../formula/formula.js';
import { FALSE, type Literal, negate, TRUE, type Variable } from '../../formula/literal.js';
import { EXISTS, FORALL } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';

/** The literals are existential and sorted, and the index set reads only universals before the last of them. */
export interface SymbolicClause {
  readonly literals: readonly Literal[];
  readonly index: Edge;
}

/** What all symbolic formulas over one prefix share. */
export class IndexSets {
  readonly bdd: Bdd;
  /** Clause lists that are set aside, whose index sets must survive collection. */
  readonly saved: (readonly SymbolicClause[])[] = [];
  /** By block: the cube of all universals after it. */
  private readonly later: Edge[] = [];

  constructor(
    readonly formula: Formula,
    nodes: number,
    meter: Meter,
  ) {
    this.bdd = new Bdd(
      new Int32Array(formula.variableCount).map((_, index) => index + 1),
      nodes,
      meter,
    );
    for (let variable = formula.variableCount, cube = TRUE; variable > 0; variable--) {
      if (formula.player[variable] === FORALL) cube = this.bdd.node(variable, FALSE, cube);
      else this.later[formula.depth[variable]] = cube;
    }
  }

  /** The ground copies of an existential that the assignments in a set select. */
  project(index: Edge, variable: Variable): Task<Edge> {
    return this.bdd.exists(index, this.later[this.formula.depth[variable]]);
  }

  /** The original formula's clauses: each holds where its universal literals are false. */
  *skolemise(): Task<SymbolicClause[]> {
    const { formula, bdd } = this;
    const clauses: SymbolicClause[] = [];
    for (const clause of clausesOf(formula)) {
      const of = (player: number): Literal[] =>
        [...clause].filter((literal) => formula.player[literal >> 1] === player);
      clauses.push({ literals: of(EXISTS).sort((a, b) => a - b), index: bdd.cube(of(FORALL).map(negate)) });
      if (bdd.meter.spend(60 + 5 * clause.length)) yield;
    }
    return clauses;
  }

  collect(inUse: readonly SymbolicClause[]): Task<void> {
    const indices = [inUse, ...this.saved].flatMap((clauses) => clauses.map(({ index }) => index));
    return this.bdd.collect(indices.concat(this.later.filter(Boolean)));
  }
}

/** A set of symbolic clauses, no two with the same literals. */
export class SymbolicFormula {
  isContradictory = false;
  /** Counts the changes, so that a caller can tell a fixpoint. */
  changes = 0;
  readonly bdd: Bdd;
  /** Literals that may have a unit clause. */
  readonly units: Literal[] = [];
  private readonly clauses = new Map<string, SymbolicClause>();
  private readonly occurrences = new Map<Literal, Set<string>>();

  constructor(readonly sets: IndexSets) {
    this.bdd = sets.bdd;
  }

  get size(): number {
    return this.clauses.size;
  }

  get truth(): boolean | undefined {
    if (this.isContradictory) return false;
    return this.size === 0 ? true : undefined;
  }

  list(): SymbolicClause[] {
    this.bdd.meter.ticks += 2 * this.size;
    return [...this.clauses.values()];
  }

  /** The existentials that occur, innermost first. */
  variables(): Variable[] {
    const literals = [...this.occurrences.keys()].filter((literal) => this.count(literal) > 0);
    this.bdd.meter.ticks += 20 * this.occurrences.size;
    return [...new Set(literals.map((literal) => literal >> 1))].sort((a, b) => b - a);
  }

  count(literal: Literal): number {
    return this.occurrences.get(literal)?.size ?? 0;
  }

  clausesWith(literal: Literal): SymbolicClause[] {
    this.bdd.meter.ticks += 15 + 8 * this.count(literal);
    return Array.from(this.occurrences.get(literal) ?? [], (key) => this.clauses.get(key)!);
  }

  indexOf(literals: readonly Literal[]): Edge {
    return this.clauses.get(literals.join())?.index ?? FALSE;
  }

  /** Adds sorted literals that are no tautology, under any set of assignments. */
  *add(literals: readonly Literal[], index: Edge): Task<void> {
    if (index === FALSE) return;
    if (literals.length === 0) this.isContradictory = true;
    else {
      const projected = yield* this.sets.project(index, literals[literals.length - 1] >> 1);
      this.setIndex(literals, yield* this.bdd.or(projected, this.indexOf(literals)));
    }
  }

  /** Drops the ground clauses of a symbolic clause that lie in a set, and returns their part of the set. */
  *remove({ literals }: SymbolicClause, where: Edge): Task<Edge> {
    const index = this.indexOf(literals);
    const removed = yield* this.bdd.and(index, where);
    if (removed !== FALSE) this.setIndex(literals, yield* this.bdd.and(index, negate(where)));
    return removed;
  }

  /** Puts a constant or an earlier literal in place of those ground copies of a literal that lie in a set. */
  *replace(literal: Literal, value: Literal, where: Edge): Task<void> {
    if (where === FALSE) return;
    for (const sign of [0, 1]) {
      for (const clause of this.clausesWith(literal ^ sign)) {
        const removed = yield* this.remove(clause, where);
        if (removed === FALSE || (value ^ sign) === TRUE) continue;
        const rest = joined(clause.literals, value > TRUE ? [value ^ sign] : [], literal >> 1);
        if (rest) yield* this.add(rest, removed);
      }
    }
  }

  /** Collects garbage if it pays. The caller must hold no index set but those of clauses. */
  *tidy(): Task<void> {
    if (this.bdd.crowded) yield* this.sets.collect(this.list());
    if (this.bdd.meter.spend(20)) yield;
  }

  private setIndex(literals: readonly Literal[], index: Edge): void {
    const key = literals.join();
    const old = this.clauses.get(key)?.index ?? FALSE;
    this.bdd.meter.ticks += 80 + 25 * literals.length;
    if (index === old) return;
    this.changes++;
    if (index === FALSE) {
      this.clauses.delete(key);
      for (const literal of literals) this.occurrences.get(literal)!.delete(key);
      return;
    }
    this.clauses.set(key, { literals, index });
    if (literals.length === 1) this.units.push(literals[0]);
    if (old !== FALSE) return;
    for (const literal of literals)
      this.occurrences.set(literal, (this.occurrences.get(literal) ?? new Set()).add(key));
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
