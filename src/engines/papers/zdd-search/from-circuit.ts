/** The clauses of a circuit with no variables for its gates: a conjunction is a union, a disjunction a product. */
import { EMPTY_CLAUSE, NO_CLAUSES } from '../../../diagrams/clause-diagram.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { joinAll } from '../../../diagrams/operations.js';
import type { Zdd } from '../../../diagrams/zdd.js';
import type { CircuitForm } from '../../../formula/formula.js';
import { FALSE, isNegative, type Literal, TRUE } from '../../../formula/literal.js';
import type { Task } from '../../../work/task.js';

export function* clausesOfCircuit(
  zdd: Zdd,
  { gates, output }: CircuitForm,
  labelOf: (literal: Literal) => Literal,
): Task<Edge> {
  // Each gate is built only in the polarities in which it is read, as in negation normal form.
  const readers = new Int32Array(2 * gates.nodeCount);
  const operandsOf = (edge: Literal): Int32Array =>
    gates.operandsOf(edge >> 1).map((operand) => operand ^ (edge & 1));
  readers[output] = 1;
  for (let edge = output; gates.isGate(edge >> 1); edge--) {
    if (readers[edge] > 0) for (const operand of operandsOf(edge)) readers[operand]++;
    if (zdd.meter.spend(10)) yield;
  }

  const built = new Map([
    [FALSE, EMPTY_CLAUSE],
    [TRUE, NO_CLAUSES],
  ]);
  for (let edge = 2; edge <= output; edge++) {
    if (zdd.meter.spend(readers[edge] === 0 ? 1 : 30)) yield;
    if (readers[edge] === 0) continue;
    if (!gates.isGate(edge >> 1)) {
      built.set(edge, zdd.node(labelOf(edge), NO_CLAUSES, EMPTY_CLAUSE));
      continue;
    }
    const parts = Array.from(operandsOf(edge), (operand) => built.get(operand)!);
    const clauses = yield* isNegative(edge)
      ? joinAll(parts, EMPTY_CLAUSE, (a, b) => zdd.or(a, b))
      : joinAll(parts, NO_CLAUSES, (a, b) => zdd.and(a, b));
    built.set(edge, clauses);
    for (const operand of operandsOf(edge)) if (--readers[operand] === 0) built.delete(operand);
    if (zdd.crowded) yield* zdd.collect(built.values());
  }
  return built.get(output)!;
}
