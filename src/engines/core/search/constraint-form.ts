/**
 * What the search plays on. A cube is held as its negation, so both players have the same kind of duty:
 * a *constraint* is a disjunction that its *owner* must make true. The owner's literals in it are *primary*,
 * the opponent's *secondary*.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula, Matrix } from '../../../formula/formula.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../../../formula/literal.js';
import { EXISTS, FORALL, type Player, type Prefix } from '../../../formula/prefix.js';
import type { RecoveredCircuit } from '../../../structure/recover-circuit.js';
import type { Meter, Task } from '../../../work/task.js';

export interface ConstraintForm {
  readonly variableCount: number;
  /** By variable: its place in the prefix. The lowest bit is its player, which saves the hot loops a load. */
  readonly rank: Int32Array;
  /** By owner. Only a dual form starts with constraints for the universal player. */
  readonly constraints: readonly Matrix[];
  /** In a dual form: the circuit, and by variable the edge that it stands for. */
  readonly dual?: { readonly circuit: RecoveredCircuit; readonly edges: Int32Array };
}

function ranksOf({ blocks, depth }: Prefix): Int32Array {
  const shift = blocks.at(0)?.player ?? 0;
  return depth.map((block) => block + shift);
}

export function clauseForm(formula: Formula): ConstraintForm {
  return { variableCount: formula.variableCount, rank: ranksOf(formula), constraints: [formula] };
}

/**
 * Encodes the circuit for one player and its negation for the other, each with gate variables of their own
 * (Zhang, "Solving QBF with Combined Conjunctive and Disjunctive Normal Form", 2006). A gate is quantified
 * as early as its inputs allow, so that constraints can speak of it in place of them.
 */
export function* dualForm(formula: Formula, circuit: RecoveredCircuit, meter: Meter): Task<ConstraintForm> {
  const { gates, output } = circuit;
  const reached = gates.cone([output]);
  const nodeRank = new Int32Array(gates.nodeCount);
  nodeRank.set(ranksOf(formula).subarray(0, gates.inputCount + 1));
  const rank = new IntVector();
  const edges = new IntVector();
  for (let input = 0; input <= gates.inputCount; input++) {
    rank.push(nodeRank[input]);
    edges.push(positive(input));
  }

  function* encode(owner: Player): Task<Matrix> {
    const starts = new IntVector();
    const literals = new IntVector();
    const add = (constraint: ArrayLike<Literal>): void => {
      starts.push(literals.length);
      literals.pushAll(constraint);
    };
    const named = nodeRank.map((_, node) => positive(node));
    const literalFor = (edge: Literal): Literal => named[edge >> 1] ^ (edge & 1);
    for (let node = gates.inputCount + 1; node < gates.nodeCount; node++) {
      if (!reached[node]) continue;
      const operands = gates.operandsOf(node);
      const gate = (named[node] = positive(rank.length));
      for (const operand of operands) {
        nodeRank[node] = Math.max(nodeRank[node], nodeRank[operand >> 1]);
        add([negate(gate), literalFor(operand)]);
      }
      add([gate]);
      for (const operand of operands) literals.push(negate(literalFor(operand)));
      rank.push(nodeRank[node] + ((nodeRank[node] ^ owner) & 1));
      edges.push(positive(node));
      if (meter.spend(10 * operands.length)) yield;
    }
    const goal = literalFor(owner === EXISTS ? output : negate(output));
    if (goal !== TRUE) add(goal === FALSE ? [] : [goal]);
    starts.push(literals.length);
    return { clauseCount: starts.length - 1, starts: starts.view(), literals: literals.view() };
  }

  const constraints = [yield* encode(EXISTS), yield* encode(FORALL)];
  return {
    variableCount: rank.length - 1,
    rank: rank.view(),
    constraints,
    dual: { circuit, edges: edges.view() },
  };
}
