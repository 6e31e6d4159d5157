/** Turns formulas into trees of scopes. */
import { clauseOf, type CircuitForm, type Formula, type Matrix } from '../../../formula/formula.js';
import { type Literal, positive } from '../../../formula/literal.js';
import { EXISTS } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import { requireFactored } from './factoring.js';
import { ScopeTree } from './scope-tree.js';

export interface Shape {
  /** Take the gates of a circuit input rather than its clauses. */
  readonly circuit: boolean;
  readonly strong: boolean;
}

/** The tree with one scope for each block, whose inputs are the formula's variables. */
export function* linearTree(formula: Formula, shape: Shape, meter: Meter): Task<ScopeTree> {
  const circuit = shape.circuit ? formula.circuit : undefined;
  const inputCount = circuit?.gates.inputCount ?? formula.variableCount;
  const tree = new ScopeTree(inputCount, meter);
  for (const { player, first, last } of formula.blocks) {
    const scope = tree.addScope(player, tree.scopes.at(-1));
    for (let input = first; input <= Math.min(last, inputCount); input++) tree.addInput(scope, input);
    if (meter.spend(30 + last - first)) yield;
  }
  if (tree.scopes.at(-1)?.player !== EXISTS) tree.addScope(EXISTS, tree.scopes.at(-1));
  tree.measureHeights();
  yield* circuit ? requireCircuit(tree, circuit) : requireClauses(tree, formula, shape.strong);
  return tree;
}

export function* requireClauses(tree: ScopeTree, matrix: Matrix, strong: boolean): Task<void> {
  if (strong && tree.scopes.length > 1) return yield* requireFactored(tree, matrix);
  for (let index = 0; index < matrix.clauseCount; index++) {
    tree.require(tree.or(clauseOf(matrix, index)), tree.scopes[0]);
    if (tree.meter.spend(20)) yield;
  }
}

function* requireCircuit(tree: ScopeTree, { gates, output }: CircuitForm): Task<void> {
  const cone = gates.cone([output]);
  const images = new Int32Array(gates.nodeCount);
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  for (let node = 1; node < gates.nodeCount; node++) {
    if (!cone[node]) continue;
    images[node] = gates.isGate(node)
      ? tree.and(Array.from(gates.operandsOf(node), imageOf))
      : positive(node);
    if (tree.meter.spend(30)) yield;
  }
  // Each conjunct goes to the outermost scope that can answer for it.
  const conjuncts = new Set([imageOf(output)]);
  for (const edge of conjuncts) {
    if (edge & 1 || !tree.circuit.isGate(edge >> 1)) tree.require(edge, tree.scopes[0]);
    else for (const operand of tree.circuit.operandsOf(edge >> 1)) conjuncts.add(operand);
    if (tree.meter.spend(20)) yield;
  }
}
