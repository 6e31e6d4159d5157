/** Turns a clause form back into a circuit, with the recovered gates in place of their variables. */
import { IntVector } from '../collections/int-vector.js';
import { Circuit } from '../formula/circuit.js';
import type { Formula } from '../formula/formula.js';
import { FALSE, type Literal, negate, positive } from '../formula/literal.js';
import { type Meter, sweep, type Task } from '../work/task.js';
import { findGates, type Gate } from './find-gates.js';

/**
 * The game over `output`, under the formula's prefix, has the formula's truth value. A Herbrand strategy for it
 * is one for the formula; a Skolem strategy becomes one through `definitions`.
 */
export interface RecoveredCircuit {
  /** Its inputs are the formula's own variables. It may be the formula's circuit: add no gate to it. */
  readonly gates: Circuit;
  readonly output: Literal;
  /**
   * By variable up to `gates.inputCount`: its edge, which reads undefined variables quantified no later
   * (in its own block, also higher numbers); its own positive literal if it stays an input.
   */
  readonly definitions: Int32Array;
}

export function* recoverCircuit(
  formula: Formula,
  meter: Meter,
  { oneSided = true } = {},
): Task<RecoveredCircuit> {
  if (!formula.circuit)
    return yield* circuitOver(yield* findGates(formula, meter, { oneSided }), formula, meter);
  const { gates, output } = formula.circuit;
  return { gates, output, definitions: ownLiterals(gates.inputCount + 1) };
}

/** By index: its positive literal. */
export function ownLiterals(count: number): Int32Array {
  const literals = new Int32Array(count);
  for (let index = 0; index < count; index++) literals[index] = positive(index);
  return literals;
}

/** The circuit of the clauses, with these of their gates in place of variables. */
export function* circuitOver(found: readonly Gate[], formula: Formula, meter: Meter): Task<RecoveredCircuit> {
  const recovery = new Recovery(formula);
  yield* sweep(found.length, meter, (index) => recovery.define(found[index]));
  yield* sweep(formula.clauseCount, meter, (clause) => recovery.constrain(clause));
  const { gates, conjuncts, definitions } = recovery;
  return { gates, output: gates.conjoin(conjuncts), definitions };
}

/** Its steps return the ticks spent. */
class Recovery {
  readonly gates: Circuit;
  readonly definitions: Int32Array;
  readonly conjuncts = new IntVector();
  private readonly operands = new IntVector();
  private readonly isReplaced: Uint8Array;
  private readonly starts: Int32Array;
  private readonly literals: Int32Array;

  constructor({ variableCount, clauseCount, starts, literals }: Formula) {
    this.gates = new Circuit(variableCount).expect(clauseCount >> 1);
    this.definitions = ownLiterals(variableCount + 1);
    this.isReplaced = new Uint8Array(clauseCount);
    this.starts = starts;
    this.literals = literals;
  }

  define({ kind, output, inputs, clauses }: Gate): number {
    const { conjuncts, definitions } = this;
    if (kind === 'one-sided') {
      for (let i = 0; i < clauses.length; i++) conjuncts.push(this.clauseEdge(clauses[i], negate(output)));
    } else
      for (let i = 0; i < inputs.length; i++) conjuncts.push(definitions[inputs[i] >> 1] ^ (inputs[i] & 1));
    definitions[output >> 1] = gateEdge(this.gates, kind, conjuncts) ^ (output & 1);
    conjuncts.clear();
    for (let i = 0; i < clauses.length; i++) this.isReplaced[clauses[i]] = 1;
    return 15 + 5 * clauses.length + 2 * inputs.length;
  }

  constrain(clause: number): number {
    if (this.isReplaced[clause]) return 1;
    this.conjuncts.push(this.clauseEdge(clause, FALSE));
    return 12 + 2 * (this.starts[clause + 1] - this.starts[clause]);
  }

  private clauseEdge(clause: number, without: Literal): Literal {
    const { starts, literals, definitions, operands } = this;
    operands.clear();
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if (literals[i] !== without) operands.push(definitions[literals[i] >> 1] ^ (literals[i] & 1) ^ 1);
    }
    return negate(this.gates.conjoin(operands));
  }
}

/** An AND, XOR or if-then-else gate over these edges. */
export function gateEdge(circuit: Circuit, kind: Gate['kind'], edges: IntVector): Literal {
  const { data } = edges;
  if (kind === 'xor') return circuit.xor(data[0], data[1]);
  return kind === 'ite' ? circuit.ite(data[0], data[1], data[2]) : circuit.conjoin(edges);
}
