/**
 * Expansion of a universal of the innermost universal block. Only the existentials that depend on it are
 * copied: those that inner existentials link to it (Bubeck and Kleine Büning, "Bounded Universal Expansion
 * for Preprocessing QBF", 2007).
 */
import { type Literal, negative, positive, type Variable } from '../../formula/literal.js';
import { EXISTS, FORALL } from '../../formula/prefix.js';
import type { Task } from '../../work/task.js';
import { chooseCase } from '../choose-case.js';
import type { Lifting } from '../journal.js';
import { deepestLevel, variablesWhere } from '../levels.js';
import type { ClauseStore } from '../store.js';
import { snapshot } from '../transfer.js';

export interface Candidate {
  readonly universal: Variable;
  /** The literals that its expansion adds, before any simplification. */
  readonly cost: number;
  /** The universals of its block, itself included. */
  readonly blockSize: number;
  /** Whether it has nothing to read, so that one SAT call finds its value again. */
  readonly isOutermost: boolean;
  readonly dependants: readonly Variable[];
}

/** The universal that is cheapest to expand, if any is left. Blocks must be merged, and clauses reduced. */
export function* cheapestUniversal(store: ClauseStore): Task<Candidate | undefined> {
  const level = deepestLevel(store) - 1;
  const block = variablesWhere(store, (variable) => store.level[variable] === level);
  if (block.length === 0) return undefined;
  const components = new Components(store, level + 1);
  for (let clause = 0; clause < store.clauseEnd; clause++) {
    if (store.size[clause] > 0) components.join(clause);
    if (store.meter.spend(1 + store.size[clause])) yield;
  }
  let universal = 0;
  let cost = Infinity;
  for (const variable of block) {
    const own = components.markAround(variable);
    if (own < cost) [universal, cost] = [variable, own];
    if (store.meter.due) yield;
  }
  components.markAround(universal);
  const dependants = variablesWhere(
    store,
    (variable) => store.level[variable] > level && components.isMarked(variable),
  );
  const isOutermost = variablesWhere(store, (variable) => store.level[variable] < level).length === 0;
  return { universal, cost, blockSize: block.length, isOutermost, dependants };
}

/** The innermost existentials, joined where they share a clause. */
class Components {
  private readonly parent: Int32Array;
  /** By root: the literals of the component's clauses. */
  private readonly weight: Int32Array;

  constructor(
    private readonly store: ClauseStore,
    private readonly level: number,
  ) {
    this.parent = new Int32Array(store.variableCount + 1);
    this.weight = new Int32Array(store.variableCount + 1);
  }

  private rootOf(variable: Variable): Variable {
    const { parent } = this;
    let root = variable;
    while (parent[root] !== 0) root = parent[root];
    while (variable !== root) {
      const next = parent[variable];
      parent[variable] = root;
      variable = next;
    }
    return root;
  }

  join(clause: number): void {
    const { literals, level, start, size } = this.store;
    let root = 0;
    for (let i = start[clause], end = i + size[clause]; i < end; i++) {
      if (level[literals[i] >> 1] !== this.level) continue;
      const other = this.rootOf(literals[i] >> 1);
      if (root !== 0 && other !== root) {
        this.parent[root] = other;
        this.weight[other] += this.weight[root];
      }
      root = other;
    }
    this.weight[root] += size[clause];
  }

  /** Marks the components that hold the universal, and returns the cost of its expansion. */
  markAround(universal: Variable): number {
    const { store } = this;
    const { literals, level, start, size, marks, occurrences } = store;
    let cost = 0;
    marks.clear();
    for (const literal of [positive(universal), negative(universal)]) {
      for (let at = occurrences.start[literal], end = store.tidy(literal); at < end; at++) {
        const clause = occurrences.data[at];
        let i = start[clause];
        while (level[literals[i] >> 1] !== this.level) i++;
        store.meter.ticks += (i - start[clause]) >> 3;
        const root = this.rootOf(literals[i] >> 1);
        cost += (marks.has(positive(root)) ? 0 : this.weight[root]) - size[clause] - 1;
        marks.add(positive(root));
      }
      store.meter.ticks += 5 + 3 * store.count[literal];
    }
    return cost;
  }

  isMarked(variable: Variable): boolean {
    return this.store.marks.has(positive(this.rootOf(variable)));
  }
}

/** The dependants keep the case in which the universal is false, and their copies take the other. Run it to its end. */
export function* expand(store: ClauseStore, { universal, dependants }: Candidate): Task<void> {
  const { journal } = store;
  if (journal.records(store.level[universal])) {
    const { formula } = yield* snapshot(store);
    journal.addUndo(FORALL, (lifting) => chooseCase(formula, formula.numbers.indexOf(universal), lifting));
  }
  const copies = new Int32Array(store.variableCount + 1);
  for (const variable of dependants) copies[variable] = store.newVariable(store.level[variable]);
  if (journal.records(store.level[dependants[0]])) {
    const firstCopy = copies[dependants[0]];
    journal.addUndo(EXISTS, (lifting) => chooseCopies(universal, dependants, firstCopy, lifting));
  }

  for (let clause = 0, end = store.clauseEnd; clause < end; clause++) {
    if (store.size[clause] > 0) splitClause(store, clause, universal, copies);
    if (store.meter.spend(1 + store.size[clause])) yield;
  }
}

function splitClause(store: ClauseStore, clause: number, universal: Variable, copies: Int32Array): void {
  const { literals, draft } = store;
  let own: Literal = 0;
  let isCopied = false;
  for (let i = store.start[clause], end = i + store.size[clause]; i < end; i++) {
    const literal = literals[i];
    const copy = copies[literal >> 1];
    isCopied ||= copy !== 0;
    if (literal >> 1 === universal) own = literal;
    else draft.push(copy === 0 ? literal : positive(copy) | (literal & 1));
  }
  if (isCopied && own !== positive(universal)) store.addDraft();
  draft.clear();
  if (own === positive(universal)) store.shorten(clause, universal);
  else if (own !== 0) store.remove(clause);
}

function* chooseCopies(
  universal: Variable,
  dependants: readonly Variable[],
  firstCopy: Variable,
  lifting: Lifting,
): Task<void> {
  const { circuit, values, meter } = lifting;
  for (const [index, variable] of dependants.entries()) {
    values[variable] = circuit.ite(values[universal], values[firstCopy + index], values[variable]);
    if (meter.spend(30)) yield;
  }
}
