/** Recognises the gates that a circuit of conjunctions spells with several nodes. */
import type { Circuit } from '../../formula/circuit.js';
import type { Literal } from '../../formula/literal.js';

/**
 * If the node is `!(c & a) & !(!c & b)`, its negation is a choice or an XOR, which is also the two clauses
 * `(!c | a) & (c | b)`. Returns them as `[!c, a, c, b]`.
 */
export function choiceClauses(circuit: Circuit, node: number): Literal[] | undefined {
  const starts = circuit.starts.data;
  const operands = circuit.operands.data;
  if (starts[node + 1] - starts[node] !== 2) return undefined;
  const left = operands[starts[node]];
  const right = operands[starts[node] + 1];
  if ((left & right & 1) === 0) return undefined;
  const l = starts[left >> 1];
  const r = starts[right >> 1];
  if (starts[(left >> 1) + 1] - l !== 2 || starts[(right >> 1) + 1] - r !== 2) return undefined;
  for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 2; j++) {
      if (operands[l + i] !== (operands[r + j] ^ 1)) continue;
      return [operands[r + j], operands[l + 1 - i], operands[l + i], operands[r + 1 - j]];
    }
  }
  return undefined;
}
