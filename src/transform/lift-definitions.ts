/**
 * Lifting definitions, after Da Mota, "Equivalences et forme prénexe pour les formules booléennes
 * quantifiées" (2009). In `exists x. (x <-> F) & G` and in `forall x. (x <-> F) -> G`, x only names F.
 * It becomes a gate, whose definition the clause form states once, outside every equivalence.
 */
import { IntLists } from '../collections/int-lists.js';
import { type ExpressionGraph, Kind } from '../formula/expression-graph.js';
import { FALSE, isNegative, type Literal, negate, positive, TRUE } from '../formula/literal.js';
import type { Meter, Task } from '../work/task.js';

/** A quantifier that vanishes uncovers definitions for the one around it. Each round is one pass over the graph. */
const MAX_ROUNDS = 16;

interface Definition {
  readonly variable: number;
  readonly value: Literal;
  /** The edge that states it. */
  readonly conjunct: Literal;
}

/** Changes a cleansed graph in place. */
export function* liftDefinitions(graph: ExpressionGraph, root: Literal, meter: Meter): Task<void> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const order = graph.postOrder([root]);
    const quantifiers = order.filter((node) => graph.isQuantifier(node)).reverse();
    const candidates = yield* findDefinitions(graph, quantifiers, meter);
    if (candidates.length === 0) return;
    const chosen = yield* withoutCycles(graph, order, candidates, meter);
    if (chosen.length === 0) return;
    for (const { variable, value, conjunct } of chosen) {
      graph.define(variable, Kind.and, [value]);
      graph.define(conjunct >> 1, Kind.and, [isNegative(conjunct) ? FALSE : TRUE]);
      if (meter.spend(10)) yield;
    }
    for (const node of quantifiers) {
      const left = graph.boundBy(node).filter((variable) => graph.isVariable(variable));
      const kind = left.length > 0 ? graph.kindOf(node) : Kind.and;
      graph.define(node, kind, [graph.operandsOf(node)[0], ...left.map(positive)]);
      if (meter.spend(50)) yield;
    }
  }
}

/** The equivalences on a quantifier's own variables among the conjuncts that its player must make true. */
function* findDefinitions(graph: ExpressionGraph, quantifiers: Int32Array, meter: Meter): Task<Definition[]> {
  const found: Definition[] = [];
  const binders = new Int32Array(graph.nodeCount);
  const opened = new Uint8Array(2 * graph.nodeCount);
  for (const quantifier of quantifiers) {
    for (const variable of graph.boundBy(quantifier)) binders[variable] = quantifier;
    const pending = [graph.operandsOf(quantifier)[0] ^ graph.kindOf(quantifier)];
    for (const conjunct of pending) {
      if (opened[conjunct]) continue;
      opened[conjunct] = 1;
      const kind = graph.kindOf(conjunct >> 1);
      const operands = graph.operandsOf(conjunct >> 1);
      if (kind === Kind.xor) {
        operands.forEach((edge, side) => {
          const value = negate(operands[1 - side]) ^ ((edge ^ conjunct) & 1);
          if (binders[edge >> 1] === quantifier) found.push({ variable: edge >> 1, value, conjunct });
        });
      } else if (
        kind === (isNegative(conjunct) ? Kind.or : Kind.and) ||
        (kind === Kind.and && operands.length === 1)
      ) {
        for (const operand of operands) pending.push(operand ^ (conjunct & 1));
      }
      if (meter.spend(20 + operands.length)) yield;
    }
  }
  return found;
}

/**
 * At most one definition for each variable, such that none reads itself. Nodes are settled from the inputs up,
 * a variable by the first of its values to be settled. When nothing moves, one variable goes without.
 */
function* withoutCycles(
  graph: ExpressionGraph,
  order: Int32Array,
  candidates: Definition[],
  meter: Meter,
): Task<Definition[]> {
  /** By node: the gates that read it, and the complement of the index of each candidate that does. */
  const readers = new IntLists(graph.nodeCount);
  const waiting = new Int32Array(graph.nodeCount);
  for (const node of order) {
    const operands = graph.operandsOf(node);
    waiting[node] = operands.length;
    for (const operand of operands) readers.push(operand >> 1, node);
    if (meter.spend(10 + 2 * operands.length)) yield;
  }
  candidates.forEach(({ variable, value }, index) => {
    readers.push(value >> 1, ~index);
    waiting[variable] = 1;
  });
  const chosen: Definition[] = [];
  const settled = Array.from(order.filter((node) => waiting[node] === 0));
  for (const { variable } of candidates) {
    while (settled.length > 0) {
      for (const reader of readers.view(settled.pop()!)) {
        const node = reader < 0 ? candidates[~reader].variable : reader;
        if (--waiting[node] !== 0) continue;
        settled.push(node);
        if (reader < 0) chosen.push(candidates[~reader]);
      }
      if (meter.spend(15)) yield;
    }
    if (waiting[variable] > 0) settled.push(variable);
    waiting[variable] = 0;
  }
  return chosen;
}
