/**
 * Elimination orders that respect the prefix. Eliminating a variable makes its neighbours a clique, and an order's
 * width is the most neighbours that a variable has at its turn. The least width is the quantified treewidth.
 */
import { IntVector } from '../../collections/int-vector.js';
import type { Formula } from '../../formula/formula.js';
import type { Variable } from '../../formula/literal.js';
import { GaveUp } from '../../work/errors.js';
import type { Meter, Task } from '../../work/task.js';
import type { Decomposition } from '../decomposition.js';
import { GraphBuilder } from '../graph.js';

const MAX_BAG_ENTRIES = 2 ** 25;

export interface EliminationOrder {
  /** Every variable, those of the innermost block first. */
  readonly order: Int32Array;
  readonly width: number;
}

/** A variable's neighbours at its turn, and the one of them that goes next (0 if there is none). */
type Visitor = (variable: Variable, neighbours: Int32Array, next: Variable) => void;

/** Builds no graph: a variable's neighbours are those in the clauses and cliques of which it is the first to go. */
function* eliminate(formula: Formula, order: Int32Array, meter: Meter, visit: Visitor): Task<void> {
  const { starts, literals, variableCount } = formula;
  const turnOf = new Int32Array(variableCount + 1).fill(variableCount);
  order.forEach((variable, turn) => (turnOf[variable] = turn));
  const earlier = (a: Variable, b: Variable): Variable => (turnOf[a] < turnOf[b] ? a : b);

  const filing = new GraphBuilder(variableCount + 1);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    let first = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) first = earlier(first, literals[i] >> 1);
    for (let i = starts[clause]; i < starts[clause + 1]; i++) filing.add(first, literals[i] >> 1);
    if (meter.spend(1 + starts[clause + 1] - starts[clause])) yield;
  }
  const inClauses = yield* filing.build(meter);

  const cliques = new Array<Int32Array[] | undefined>(variableCount + 1);
  const seenBy = new Int32Array(variableCount + 1);
  const found = new IntVector();
  for (const variable of order) {
    const groups = cliques[variable] ?? [];
    cliques[variable] = undefined;
    groups.push(inClauses.heads.subarray(inClauses.starts[variable], inClauses.starts[variable + 1]));
    seenBy[variable] = variable;
    found.clear();
    let next = 0;
    for (const group of groups) {
      for (let i = 0; i < group.length; i++) {
        if (seenBy[group[i]] === variable) continue;
        seenBy[group[i]] = variable;
        found.push(group[i]);
        next = earlier(next, group[i]);
      }
      if (meter.spend(20 + (group.length >> 1))) yield;
    }
    const neighbours = found.toArray();
    if (next !== 0) (cliques[next] ??= []).push(neighbours);
    visit(variable, neighbours, next);
  }
}

export function* measureOrder(formula: Formula, order: Int32Array, meter: Meter): Task<EliminationOrder> {
  let width = 0;
  yield* eliminate(formula, order, meter, (_, neighbours) => (width = Math.max(width, neighbours.length)));
  return { order, width };
}

/**
 * The decomposition of an order's width, under an empty root. It respects the prefix: no variable first appears
 * beneath one of a deeper block (Oliva, "On the Complexity of Resolution-based Proof Systems", 2013).
 */
export function* decompose(formula: Formula, order: Int32Array, meter: Meter): Task<Decomposition> {
  const bagOf = new Int32Array(order.length + 1);
  order.forEach((variable, turn) => (bagOf[variable] = order.length - turn));
  const bags = new Array<Variable[]>(order.length + 1).fill([]);
  const parents = new Array<number>(order.length + 1).fill(-1);
  let entries = 0;
  yield* eliminate(formula, order, meter, (variable, neighbours, next) => {
    entries += 1 + neighbours.length;
    if (entries > MAX_BAG_ENTRIES)
      throw new GaveUp(`the bags would hold more than ${MAX_BAG_ENTRIES} entries`);
    bags[bagOf[variable]] = [variable, ...neighbours];
    parents[bagOf[variable]] = bagOf[next];
    meter.ticks += 3 * neighbours.length;
  });
  return { bags, parents };
}
