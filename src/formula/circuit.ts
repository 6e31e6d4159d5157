import { hashRange } from '../collections/hash.js';
import { IntVector } from '../collections/int-vector.js';
import { sortRange } from '../collections/sort.js';
import { FALSE, type Literal, negate, TRUE } from './literal.js';

/** A circuit as plain data, which can be sent to another thread. */
export interface CircuitData {
  readonly inputCount: number;
  readonly starts: Int32Array;
  readonly operands: Int32Array;
}

/**
 * A hash-consed circuit of AND gates with any number of operands, and negation on the edges.
 * Node 0 is the constant, nodes `1 .. inputCount` are variables, and each gate follows its operands.
 * Edges are literals over nodes, so a formula's literal is also the edge to its variable.
 */
export class Circuit {
  /** Node `n` has the operands `operands[starts[n] .. starts[n + 1])`, sorted; an input has none. */
  readonly starts = new IntVector();
  readonly operands = new IntVector();
  private table = new Int32Array(64);

  constructor(readonly inputCount: number) {
    this.starts.reserve(inputCount + 2);
    this.starts.length = inputCount + 2;
  }

  static fromData({ inputCount, starts, operands }: CircuitData): Circuit {
    const circuit = new Circuit(inputCount);
    circuit.starts.clear();
    circuit.starts.pushAll(starts);
    circuit.operands.pushAll(operands);
    circuit.rehash();
    return circuit;
  }

  toData(): CircuitData {
    return { inputCount: this.inputCount, starts: this.starts.toArray(), operands: this.operands.toArray() };
  }

  get nodeCount(): number {
    return this.starts.length - 1;
  }

  get gateCount(): number {
    return this.nodeCount - this.inputCount - 1;
  }

  isGate(node: number): boolean {
    return node > this.inputCount;
  }

  operandsOf(node: number): Int32Array {
    return this.operands.data.subarray(this.starts.data[node], this.starts.data[node + 1]);
  }

  and(a: Literal, b: Literal): Literal {
    this.operands.push(a);
    this.operands.push(b);
    return this.closeGate();
  }

  or(a: Literal, b: Literal): Literal {
    return negate(this.and(negate(a), negate(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    return this.ite(a & ~1, negate(b & ~1), b & ~1) ^ ((a ^ b) & 1);
  }

  ite(condition: Literal, then: Literal, otherwise: Literal): Literal {
    if (then === otherwise) return then;
    if (then === TRUE) return this.or(condition, otherwise);
    if (otherwise === TRUE) return this.or(negate(condition), then);
    return this.or(this.and(condition, then), this.and(negate(condition), otherwise));
  }

  andAll(literals: ArrayLike<Literal>): Literal {
    this.operands.pushAll(literals);
    return this.closeGate();
  }

  orAll(literals: ArrayLike<Literal>): Literal {
    for (let i = 0; i < literals.length; i++) this.operands.push(negate(literals[i]));
    return negate(this.closeGate());
  }

  /** By node: 1 if some root reads it, directly or not. */
  cone(roots: Iterable<Literal>): Uint8Array {
    const reached = new Uint8Array(this.nodeCount);
    const starts = this.starts.data;
    for (const root of roots) reached[root >> 1] = 1;
    for (let node = reached.length - 1; node > this.inputCount; node--) {
      if (!reached[node]) continue;
      for (let i = starts[node]; i < starts[node + 1]; i++) reached[this.operands.data[i] >> 1] = 1;
    }
    return reached;
  }

  /** By node: its value, 0 or 1, given the values of the inputs by variable. Read edges with `valueOf`. */
  evaluate(inputs: ArrayLike<number>): Uint8Array {
    const values = new Uint8Array(this.nodeCount);
    const starts = this.starts.data;
    for (let node = 1; node <= this.inputCount; node++) values[node] = inputs[node];
    for (let node = this.inputCount + 1; node < values.length; node++) {
      let i = starts[node];
      while (i < starts[node + 1] && valueOf(values, this.operands.data[i])) i++;
      values[node] = i === starts[node + 1] ? 1 : 0;
    }
    return values;
  }

  /** Turns the operands pushed since the last gate into a gate, unless a constant or an older node will do. */
  private closeGate(): Literal {
    const { operands } = this;
    const { data } = operands;
    const start = this.starts.last();
    const pushed = operands.length;
    operands.length = start;
    sortRange(data, start, pushed);
    let end = start;
    for (let i = start; i < pushed; i++) {
      const previous = end > start ? data[end - 1] : TRUE;
      if (data[i] === negate(previous)) return FALSE;
      if (data[i] !== previous) data[end++] = data[i];
    }
    if (end - start < 2) return end === start ? TRUE : data[start];

    const slot = this.findSlot(start, end);
    if (this.table[slot] !== 0) return this.table[slot] << 1;
    const node = this.nodeCount;
    this.table[slot] = node;
    operands.length = end;
    this.starts.push(end);
    if (2 * this.gateCount > this.table.length) this.rehash();
    return node << 1;
  }

  /** The slot of the gate with the operands in this range, or the free slot where it belongs. */
  private findSlot(start: number, end: number): number {
    const { table } = this;
    const { data } = this.operands;
    const starts = this.starts.data;
    const mask = table.length - 1;
    for (let slot = hashRange(data, start, end) & mask; ; slot = (slot + 1) & mask) {
      const node = table[slot];
      if (node === 0) return slot;
      if (starts[node + 1] - starts[node] !== end - start) continue;
      let i = start;
      while (i < end && data[i] === data[starts[node] + i - start]) i++;
      if (i === end) return slot;
    }
  }

  private rehash(): void {
    this.table = new Int32Array(1 << (32 - Math.clz32(2 * this.gateCount + 32)));
    const starts = this.starts.data;
    for (let node = this.inputCount + 1; node < this.nodeCount; node++) {
      this.table[this.findSlot(starts[node], starts[node + 1])] = node;
    }
  }
}

/** The value of an edge, given the result of `Circuit.evaluate`. */
export function valueOf(values: Uint8Array, literal: Literal): boolean {
  return values[literal >> 1] !== (literal & 1);
}
