/** From a formula back to a circuit with names, which can be negated or written out. */
import { Circuit } from '../formula/circuit.js';
import { ExpressionGraph, Kind, mergedPrefix, type QuantifiedCircuit } from '../formula/expression-graph.js';
import { clausesOf, type Formula, nameOf } from '../formula/formula.js';
import { type Literal, negate, positive } from '../formula/literal.js';
import { Multiplexers } from '../formula/multiplexer.js';
import { variablesOf } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';

export interface MatrixCircuit {
  /** Its inputs are the formula's variables. */
  readonly gates: Circuit;
  readonly output: Literal;
  /** By variable: its own positive literal, or the edge that replaces it. */
  readonly definitions?: Int32Array;
}

/** The formula's own circuit, or else the conjunction of its clauses as they stand. */
export function* matrixCircuit(formula: Formula, meter: Meter): Task<MatrixCircuit> {
  if (formula.circuit) return formula.circuit;
  const gates = new Circuit(formula.variableCount);
  const conjuncts = [];
  for (const clause of clausesOf(formula)) {
    conjuncts.push(gates.orAll(clause));
    if (meter.spend(20 + 3 * clause.length)) yield;
  }
  return { gates, output: gates.andAll(conjuncts) };
}

/** The matrix under the formula's prefix, less the variables that gates have replaced. */
export function* raise(formula: Formula, matrix: MatrixCircuit, meter: Meter): Task<QuantifiedCircuit> {
  const { gates, definitions } = matrix;
  const graph = new ExpressionGraph();
  const images = new Int32Array(gates.nodeCount);
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  const isInput = (variable: number): boolean =>
    variable <= gates.inputCount && (definitions?.[variable] ?? positive(variable)) === positive(variable);
  const prefix = formula.blocks.map((block) => ({
    player: block.player,
    variables: variablesOf(block)
      .filter(isInput)
      .map((variable) => (images[variable] = positive(graph.variable(nameOf(formula, variable)))) >> 1),
  }));
  const multiplexers = new Multiplexers(gates);
  for (let node = gates.inputCount + 1; node < gates.nodeCount; node++) {
    const choice = multiplexers.at(node)?.map(imageOf);
    const operands = gates.operandsOf(node).map(imageOf);
    if (choice && choice[1] === negate(choice[2]))
      images[node] = graph.gate(Kind.xor, [choice[0], choice[2]]);
    else if (choice) images[node] = graph.gate(Kind.ite, choice);
    else images[node] = graph.gate(Kind.and, operands);
    if (meter.spend(40 + 3 * operands.length)) yield;
  }
  const output = imageOf(matrix.output);
  return { graph, prefix: mergedPrefix(prefix), output: yield* withDisjunctions(graph, output, meter) };
}

/** Turns each conjunction that is only read negated, such as a clause, into a disjunction. Returns the new root. */
function* withDisjunctions(graph: ExpressionGraph, root: Literal, meter: Meter): Task<Literal> {
  const order = graph.postOrder([root]);
  const isRead = new Uint8Array(2 * graph.nodeCount);
  const flipped = new Uint8Array(graph.nodeCount);
  isRead[root] = 1;
  for (const node of order.toReversed()) {
    flipped[node] = +(graph.kindOf(node) === Kind.and && !isRead[positive(node)]);
    for (const operand of graph.operandsOf(node)) isRead[operand ^ flipped[node]] = 1;
    if (meter.spend(15)) yield;
  }
  for (const node of order) {
    if (graph.isVariable(node)) continue;
    const operands = graph.operandsOf(node).map((edge) => edge ^ flipped[node] ^ flipped[edge >> 1]);
    graph.define(node, flipped[node] ? Kind.or : graph.kindOf(node), operands);
    if (meter.spend(20 + operands.length)) yield;
  }
  return root ^ flipped[root >> 1];
}
