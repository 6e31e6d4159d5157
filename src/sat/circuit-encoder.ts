import { grown, IntVector } from '../collections/int-vector.js';
import type { Circuit } from '../formula/circuit.js';
import { type Literal, negate, positive, type Variable } from '../formula/literal.js';
import type { SatSolver } from './solver.js';

/** Tseitin's encoding of a circuit that may still grow. A gate is encoded once, when first asked for. */
export class CircuitEncoder {
  /** By node: one more than its literal in the solver; 0 until it is encoded. */
  private images = new Int32Array(1).fill(1);
  private readonly pending = new IntVector();
  private readonly inputLiteral: (input: Variable) => Literal;

  /** `inputLiteral` is asked once for each input reached. Without it, inputs keep their numbers in the solver. */
  constructor(
    private readonly circuit: Circuit,
    private readonly solver: SatSolver,
    inputLiteral?: (input: Variable) => Literal,
  ) {
    if (!inputLiteral) solver.ensureVariables(circuit.inputCount);
    this.inputLiteral = inputLiteral ?? positive;
  }

  /**
   * A literal of the solver that is equivalent to the edge. It never pauses: to encode a huge circuit in
   * slices, ask for the gates of its cone in rising order.
   */
  literalFor(edge: Literal): Literal {
    const { circuit, pending } = this;
    const images = (this.images = grown(this.images, circuit.nodeCount));
    pending.push(edge >> 1);
    while (pending.length > 0) {
      const node = pending.last();
      if (images[node] !== 0) pending.pop();
      else if (!circuit.isGate(node)) images[node] = this.inputLiteral(node) + 1;
      else if (!this.scheduleOperands(node)) images[node] = this.encodeGate(node) + 1;
    }
    return this.imageOf(edge);
  }

  private imageOf(edge: Literal): Literal {
    return (this.images[edge >> 1] - 1) ^ (edge & 1);
  }

  /** Whether any operand has yet to be encoded. */
  private scheduleOperands(node: number): boolean {
    const { circuit, pending } = this;
    const before = pending.length;
    for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
      const operand = circuit.operands.data[i] >> 1;
      if (this.images[operand] === 0) pending.push(operand);
    }
    return pending.length > before;
  }

  private encodeGate(node: number): Literal {
    const { circuit, solver } = this;
    const gate = positive(solver.newVariable());
    const sufficient = [gate];
    for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
      const operand = this.imageOf(circuit.operands.data[i]);
      solver.addClause([negate(gate), operand]);
      sufficient.push(negate(operand));
    }
    solver.addClause(sufficient);
    return gate;
  }
}
