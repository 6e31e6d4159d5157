/**
 * Takes the names of gates out of a clause form. They are forced, so no strategy is lost; but they stand last in
 * the prefix, far from what they read, where they would blow up every diagram.
 */
import type { Circuit } from '../formula/circuit.js';
import type { Formula } from '../formula/formula.js';
import { type Literal, negate, positive, type Variable } from '../formula/literal.js';
import { type OwnMatrix, ownMatrix } from '../formula/own-matrix.js';
import { FORALL } from '../formula/prefix.js';
import { recoverCircuit } from '../structure/recover-circuit.js';
import type { Meter, Task } from '../work/task.js';

export interface ReducedMatrix extends OwnMatrix {
  /** The variables that no conjunct reads any more, each with the function of earlier ones that it must equal. */
  readonly forced: ReadonlyMap<Variable, Literal>;
}

export function* setGatesAside(formula: Formula, meter: Meter): Task<ReducedMatrix> {
  const { gates, output, definitions } = yield* recoverCircuit(formula, meter, { oneSided: false });
  const { circuit, conjuncts } = yield* ownMatrix(
    { ...formula, circuit: { gates, output, outerCount: 0 } },
    meter,
  );
  const lastRead = lastVariables(circuit);
  // A universal variable's guards must see any mistake made before it, so earlier gates stay.
  const lastUniversal = formula.player.lastIndexOf(FORALL);
  const forced = new Map<Variable, Literal>();
  const kept = [...conjuncts];
  for (let variable = 1; variable < definitions.length; variable++) {
    const definition = definitions[variable];
    if (definition === positive(variable)) continue;
    if (variable > lastUniversal && variable > lastRead[definition >> 1]) forced.set(variable, definition);
    else kept.push(negate(circuit.xor(positive(variable), definition)));
    if (meter.spend(30)) yield;
  }
  return { circuit, conjuncts: kept, forced };
}

/** By node: the last variable that it reads. */
function lastVariables(circuit: Circuit): Int32Array {
  const last = new Int32Array(circuit.nodeCount);
  for (let node = 1; node < last.length; node++) {
    if (!circuit.isGate(node)) last[node] = node;
    for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
      last[node] = Math.max(last[node], last[circuit.operands.data[i] >> 1]);
    }
  }
  return last;
}
