/** A circuit that knows in which block of a game each node gets its value, and that can gain inputs. */
import { grown, IntVector } from '../../collections/int-vector.js';
import { Circuit } from '../../formula/circuit.js';
import { FALSE, type Literal, positive } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';

/** The depth of the constants. */
export const BEFORE_ALL = -1;

/**
 * A gate of three or more operands has at most one from blocks before its own: the others are gathered in
 * an inner gate. So all that a block needs to know of the earlier ones is the values of few nodes.
 */
export class LayeredCircuit extends Circuit {
  /** By node: the innermost block that it reads. */
  depth: Int32Array;
  /** By node: how many gates read it. */
  readers: Int32Array;
  private readonly group = new IntVector();

  /** `inputDepth` is by variable. */
  constructor(inputDepth: Int32Array) {
    super(inputDepth.length - 1);
    this.depth = inputDepth.slice();
    this.depth[0] = BEFORE_ALL;
    this.readers = new Int32Array(inputDepth.length);
  }

  /** Gives a new circuit the gates of another with the same inputs, under the same numbers. */
  *copyGates(source: LayeredCircuit, meter: Meter): Task<void> {
    for (let node = this.inputCount + 1; node < source.nodeCount; node++) {
      this.addGate(source.operandsOf(node));
      if (meter.spend(15)) yield;
    }
  }

  /** A new input, which is a node without operands. */
  addInput(depth: number): Literal {
    const node = this.nodeCount;
    this.starts.push(this.operands.length);
    this.describe(node, depth);
    return positive(node);
  }

  override isGate(node: number): boolean {
    return this.starts.data[node + 1] > this.starts.data[node];
  }

  override and(a: Literal, b: Literal): Literal {
    const next = this.nodeCount;
    const edge = super.and(a, b);
    if (edge >> 1 === next) this.describe(next, BEFORE_ALL);
    return edge;
  }

  override orAll(literals: ArrayLike<Literal>): Literal {
    return this.andAll(Int32Array.from(literals, (literal) => literal ^ 1)) ^ 1;
  }

  override andAll(literals: ArrayLike<Literal>): Literal {
    if (literals.length === 2) return this.and(literals[0], literals[1]);
    const { depth, group } = this;
    let same = 1;
    while (same < literals.length && depth[literals[same] >> 1] === depth[literals[0] >> 1]) same++;
    if (same >= literals.length) return this.addGate(literals);

    const sorted = Array.from(literals).sort((a, b) => depth[a >> 1] - depth[b >> 1]);
    let edge = FALSE;
    group.clear();
    for (let i = 0; i < sorted.length; i++) {
      group.push(sorted[i]);
      if (i + 1 < sorted.length && depth[sorted[i + 1] >> 1] === depth[sorted[i] >> 1]) continue;
      edge = this.addGate(group.view());
      group.clear();
      group.push(edge);
    }
    return edge;
  }

  private addGate(literals: ArrayLike<Literal>): Literal {
    const next = this.nodeCount;
    const edge = super.andAll(literals);
    if (edge >> 1 === next) this.describe(next, BEFORE_ALL);
    return edge;
  }

  private describe(node: number, leastDepth: number): void {
    const depth = (this.depth = grown(this.depth, node + 1));
    const readers = (this.readers = grown(this.readers, node + 1));
    depth[node] = leastDepth;
    for (let i = this.starts.data[node]; i < this.starts.data[node + 1]; i++) {
      const operand = this.operands.data[i] >> 1;
      readers[operand]++;
      depth[node] = Math.max(depth[node], depth[operand]);
    }
  }
}
