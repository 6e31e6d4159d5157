/** The matrix as a conjunction of circuits over the user's own variables, whatever form it came in. */
import type { Meter, Task } from '../work/task.js';
import { Circuit } from './circuit.js';
import { clausesOf, type Formula } from './formula.js';
import { isNegative, type Literal, variableOf } from './literal.js';

export interface OwnMatrix {
  /** A copy, which the caller may add to. */
  readonly circuit: Circuit;
  readonly conjuncts: readonly Literal[];
}

export function* ownMatrix(formula: Formula, meter: Meter): Task<OwnMatrix> {
  const circuit = formula.circuit
    ? Circuit.fromData(formula.circuit.gates.toData())
    : new Circuit(formula.variableCount);
  const edges = new Set<Literal>();
  if (formula.circuit) edges.add(formula.circuit.output);
  else {
    for (const clause of clausesOf(formula)) {
      edges.add(circuit.orAll(clause));
      if (meter.spend(30 + 3 * clause.length)) yield;
    }
  }
  const conjuncts: Literal[] = [];
  for (const edge of edges) {
    if (isNegative(edge) || !circuit.isGate(variableOf(edge))) conjuncts.push(edge);
    else for (const operand of circuit.operandsOf(variableOf(edge))) edges.add(operand);
    if (meter.spend(10)) yield;
  }
  return { circuit, conjuncts };
}
