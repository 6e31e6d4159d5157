/** Finds the `ite` and `xor` gates again that a circuit stores as three AND gates each. */
import type { Circuit } from './circuit.js';
import { type Literal, negate } from './literal.js';

/** An `xor` is the case in which `otherwise` is the negation of `then`. */
export type Multiplexer = readonly [condition: Literal, then: Literal, otherwise: Literal];

/** The multiplexer that the node computes, if it is `!(c & a) & !(!c & b)`. */
export function multiplexerAt(circuit: Circuit, node: number): Multiplexer | undefined {
  const starts = circuit.starts.data;
  const operands = circuit.operands.data;
  if (starts[node + 1] - starts[node] !== 2) return undefined;
  const leftEdge = operands[starts[node]];
  const rightEdge = operands[starts[node] + 1];
  if ((leftEdge & rightEdge & 1) === 0) return undefined;
  const left = starts[leftEdge >> 1];
  const right = starts[rightEdge >> 1];
  if (starts[(leftEdge >> 1) + 1] - left !== 2 || starts[(rightEdge >> 1) + 1] - right !== 2)
    return undefined;
  for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 2; j++) {
      if (operands[left + i] !== negate(operands[right + j])) continue;
      return [operands[left + i], negate(operands[left + 1 - i]), negate(operands[right + 1 - j])];
    }
  }
  return undefined;
}

/** The negation of such a node is also the two clauses `(!c | a) & (c | b)`. Returns them as `[!c, a, c, b]`. */
export function choiceClauses(circuit: Circuit, node: number): Literal[] | undefined {
  const found = multiplexerAt(circuit, node);
  return found && [negate(found[0]), negate(found[1]), found[0], negate(found[2])];
}

/** The multiplexers whose two inner gates nothing else reads. */
export class Multiplexers {
  private readonly uses: Int32Array;

  constructor(private readonly circuit: Circuit) {
    this.uses = new Int32Array(circuit.nodeCount);
    const { data, length } = circuit.operands;
    for (let i = 0; i < length; i++) this.uses[data[i] >> 1]++;
  }

  at(node: number): Multiplexer | undefined {
    const found = multiplexerAt(this.circuit, node);
    return found && this.circuit.operandsOf(node).every((edge) => this.uses[edge >> 1] === 1)
      ? found
      : undefined;
  }
}
