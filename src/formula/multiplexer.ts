import type { Circuit } from './circuit.js';
import { type Literal, negate } from './literal.js';

/** An `xor` is the case in which `otherwise` is the negation of `then`. */
export type Multiplexer = readonly [condition: Literal, then: Literal, otherwise: Literal];

/** Finds the `ite` and `xor` gates again that a circuit stores as three AND gates each. */
export class Multiplexers {
  private readonly uses: Int32Array;

  constructor(private readonly circuit: Circuit) {
    this.uses = new Int32Array(circuit.nodeCount);
    for (const operand of circuit.operands.view()) this.uses[operand >> 1]++;
  }

  /** The multiplexer that the gate computes, if it is one and nothing else reads its two inner gates. */
  at(node: number): Multiplexer | undefined {
    if (!this.isBinary(node)) return undefined;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    const left = operands[starts[node]];
    const right = operands[starts[node] + 1];
    if (!this.isBranch(left) || !this.isBranch(right)) return undefined;
    for (let choice = 0; choice < 4; choice++) {
      const [i, j] = [choice & 1, choice >> 1];
      const condition = operands[starts[left >> 1] + i];
      if (condition !== negate(operands[starts[right >> 1] + j])) continue;
      return [condition, operands[starts[left >> 1] + 1 - i] ^ 1, operands[starts[right >> 1] + 1 - j] ^ 1];
    }
    return undefined;
  }

  private isBinary(node: number): boolean {
    return this.circuit.starts.data[node + 1] - this.circuit.starts.data[node] === 2;
  }

  private isBranch(edge: Literal): boolean {
    return (edge & 1) === 1 && this.isBinary(edge >> 1) && this.uses[edge >> 1] === 1;
  }
}
