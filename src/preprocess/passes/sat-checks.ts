/** What a SAT solver can tell about the matrix. */
import { IntVector } from '../../collections/int-vector.js';
import { type Literal, literalOf, negate, positive } from '../../formula/literal.js';
import { EXISTS, FORALL } from '../../formula/prefix.js';
import { SatSolver } from '../../sat/solver.js';
import type { Task } from '../../work/task.js';
import { variablesWhere } from '../levels.js';
import type { ClauseStore } from '../store.js';
import type { Workbench } from '../workbench.js';

/** A solver over the variables that occur, numbered without gaps. */
class MatrixSolver {
  readonly solver: SatSolver;
  readonly existentials: number[];
  readonly universals: number[];
  private readonly renamed: Int32Array;

  constructor(private readonly store: ClauseStore) {
    this.solver = new SatSolver(store.meter);
    this.existentials = variablesWhere(store, (variable) => store.playerOf(variable) === EXISTS);
    this.universals = variablesWhere(store, (variable) => store.playerOf(variable) === FORALL);
    this.renamed = new Int32Array(store.variableCount + 1);
    variablesWhere(store, () => true).forEach(
      (variable, index) => (this.renamed[variable] = positive(index + 1)),
    );
  }

  literal(stored: Literal): Literal {
    return this.renamed[stored >> 1] | (stored & 1);
  }

  holds(stored: Literal): boolean {
    return this.solver.modelValue(this.literal(stored));
  }

  *load(withUniversals: boolean): Task<void> {
    const { store } = this;
    const clause = new IntVector();
    for (let index = 0; index < store.clauseEnd; index++) {
      if (store.size[index] === 0) continue;
      clause.clear();
      for (let i = store.start[index], end = i + store.size[index]; i < end; i++) {
        const literal = store.literals[i];
        if (withUniversals || store.playerOf(literal >> 1) === EXISTS) clause.push(this.literal(literal));
      }
      this.solver.addClause(clause.view());
      if (store.meter.spend(5)) yield;
    }
  }

  /** Settles the formula by the model found, unless that would decide a parameter. */
  adoptModel(): void {
    const { store, existentials } = this;
    if (!existentials.every((variable) => store.isOpen(variable))) return;
    for (const variable of existentials)
      store.recordChoice(literalOf(variable, this.holds(positive(variable))));
    for (let clause = 0; clause < store.clauseEnd; clause++) store.remove(clause);
  }
}

/** Decides a formula that has no universal left. */
export function* propositional({ store }: Workbench): Task<void> {
  const matrix = new MatrixSolver(store);
  if (matrix.universals.length > 0) return;
  yield* matrix.load(false);
  if (yield* matrix.solver.solve()) matrix.adoptModel();
  else store.addClause([]);
}

/** The formula is true if the existentials alone can satisfy every clause. */
export function* trivialTruth({ store }: Workbench): Task<void> {
  const matrix = new MatrixSolver(store);
  yield* matrix.load(false);
  if (yield* matrix.solver.solve()) matrix.adoptModel();
}

/** The formula is false if one choice of the universals leaves no model. Each falsifies its commoner sign. */
export function* trivialFalsity({ store }: Workbench): Task<void> {
  const matrix = new MatrixSolver(store);
  const { count } = store;
  const choice = matrix.universals.map((variable) =>
    literalOf(variable, count[2 * variable] < count[2 * variable + 1]),
  );
  for (const literal of choice) matrix.solver.addClause([matrix.literal(literal)]);
  yield* matrix.load(true);
  if (yield* matrix.solver.solve()) return;
  for (const literal of choice) store.recordChoice(literal);
  store.addClause([]);
}

/** Finds the literals that hold in every model of the matrix. Each model rules out the candidates that it denies. */
export function* constants({ store }: Workbench): Task<void> {
  const matrix = new MatrixSolver(store);
  const { solver } = matrix;
  yield* matrix.load(true);
  if (!(yield* solver.solve())) return void store.addClause([]);
  const variables = [...matrix.universals, ...matrix.existentials].reverse();
  let candidates = variables.map((variable) => literalOf(variable, matrix.holds(positive(variable))));
  for (let isFresh = true; candidates.length > 0 && !store.refuted;) {
    if (isFresh) for (const literal of candidates) solver.setPhase(matrix.literal(negate(literal)));
    const candidate = candidates.pop()!;
    isFresh = yield* solver.solve([matrix.literal(negate(candidate))]);
    if (isFresh) candidates = candidates.filter((literal) => matrix.holds(literal));
    else {
      solver.addClause([matrix.literal(candidate)]);
      store.addClause([candidate]);
    }
    if (store.meter.spend(isFresh ? 3 * candidates.length : 10)) yield;
  }
}
