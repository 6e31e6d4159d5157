/** A circuit that knows in which block each node gets its value, and that can gain inputs. */
import { copyInto } from '../../../collections/copy.js';
import { grown, IntVector } from '../../../collections/int-vector.js';
import { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, positive } from '../../../formula/literal.js';
import type { Meter } from '../../../work/task.js';

/** The depth of the constants. */
export const BEFORE_ALL = -1;

const LONGEST_INSERTION_SORT = 32;

/**
 * A gate of three or more operands has at most one from blocks before its own: the others are gathered in
 * an inner gate. So all that a block needs to know of the earlier ones is the values of few nodes.
 */
export class LayeredCircuit extends Circuit {
  /** By node: the innermost block that it reads. */
  depth: Int32Array;
  /** By node: how many gates read it. */
  readers: Int32Array;
  private readonly given = new IntVector();
  private readonly group = new IntVector();

  /** `inputDepth` is by variable. */
  constructor(inputDepth: Int32Array) {
    super(inputDepth.length - 1);
    this.depth = inputDepth.slice();
    this.depth[0] = BEFORE_ALL;
    this.readers = new Int32Array(inputDepth.length);
  }

  /** The same nodes under the same numbers, in a circuit that can grow apart. */
  clone(meter: Meter): LayeredCircuit {
    const copy = new LayeredCircuit(this.depth.subarray(0, this.inputCount + 1));
    copy.copyFrom(this);
    copyInto((copy.depth = new Int32Array(this.depth.length)), this.depth);
    copyInto((copy.readers = new Int32Array(this.readers.length)), this.readers);
    meter.ticks += 200 + this.nodeCount;
    return copy;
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
    const { given } = this;
    given.clear();
    for (let i = 0; i < literals.length; i++) given.push(literals[i] ^ 1);
    return this.conjoin(given) ^ 1;
  }

  override andAll(literals: ArrayLike<Literal>): Literal {
    this.given.clear();
    this.given.pushAll(literals);
    return this.conjoin(this.given);
  }

  /** May reorder the vector. */
  override conjoin(literals: IntVector): Literal {
    const { depth, group } = this;
    const { data, length } = literals;
    let same = 1;
    while (same < length && depth[data[same] >> 1] === depth[data[0] >> 1]) same++;
    if (length === 2 || same >= length) return this.addGate(literals);

    sortByDepth(literals, depth);
    let edge = FALSE;
    group.clear();
    for (let i = 0; i < length; i++) {
      group.push(data[i]);
      if (i + 1 < length && depth[data[i + 1] >> 1] === depth[data[i] >> 1]) continue;
      edge = this.addGate(group);
      group.clear();
      group.push(edge);
    }
    return edge;
  }

  private addGate(literals: IntVector): Literal {
    const next = this.starts.length - 1;
    const edge = super.conjoin(literals);
    if (edge >> 1 === next) this.describe(next, BEFORE_ALL);
    return edge;
  }

  private describe(node: number, leastDepth: number): void {
    if (node >= this.depth.length) {
      this.depth = grown(this.depth, node + 1);
      this.readers = grown(this.readers, node + 1);
    }
    const { depth, readers } = this;
    depth[node] = leastDepth;
    for (let i = this.starts.data[node]; i < this.starts.data[node + 1]; i++) {
      const operand = this.operands.data[i] >> 1;
      readers[operand]++;
      depth[node] = Math.max(depth[node], depth[operand]);
    }
  }
}

function sortByDepth(edges: IntVector, depth: Int32Array): void {
  const { data, length } = edges;
  if (length > LONGEST_INSERTION_SORT) return void edges.view().sort((a, b) => depth[a >> 1] - depth[b >> 1]);
  for (let i = 1; i < length; i++) {
    const edge = data[i];
    let j = i;
    for (; j > 0 && depth[data[j - 1] >> 1] > depth[edge >> 1]; j--) data[j] = data[j - 1];
    data[j] = edge;
  }
}
