import { grown, IntVector } from '../collections/int-vector.js';
import type { Circuit } from './circuit.js';
import type { Literal, Variable } from './literal.js';

/**
 * Copies cones from one circuit into another (or the same), with an edge of the target in place of each input.
 * Every node is copied once, so `replace` is asked once for each input that is reached.
 */
export class Substitution {
  /** Operands visited so far, for the caller's meter. */
  work = 0;
  /** By source node: one more than its edge in the target; 0 until it is copied. */
  private images = new Int32Array(1).fill(1);
  private readonly pending = new IntVector();
  private readonly operands = new IntVector();

  constructor(
    private readonly source: Circuit,
    private readonly target: Circuit,
    private readonly replace: (input: Variable) => Literal,
  ) {}

  apply(root: Literal): Literal {
    const { source, pending } = this;
    const images = (this.images = grown(this.images, source.nodeCount));
    pending.push(root >> 1);
    while (pending.length > 0) {
      const node = pending.last();
      if (images[node] !== 0) pending.pop();
      else if (source.isGate(node)) this.visitGate(node);
      else images[node] = this.replace(node) + 1;
    }
    return (images[root >> 1] - 1) ^ (root & 1);
  }

  /** Copies the gate if all its operands are ready, and else schedules those that are not. */
  private visitGate(node: number): void {
    const { source, pending, operands, images } = this;
    const start = source.starts.data[node];
    const end = source.starts.data[node + 1];
    this.work += end - start;
    operands.clear();
    for (let i = start; i < end; i++) {
      const operand = source.operands.data[i];
      if (images[operand >> 1] === 0) pending.push(operand >> 1);
      else operands.push((images[operand >> 1] - 1) ^ (operand & 1));
    }
    if (operands.length === end - start) images[node] = this.target.andAll(operands.view()) + 1;
  }
}
