import { IntVector } from '../collections/int-vector.js';
import { GateTable } from './gate-table.js';
import { type Literal, negate, TRUE } from './literal.js';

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
  private readonly table: GateTable;

  constructor(readonly inputCount: number) {
    this.table = new GateTable(inputCount + 1, this.starts, this.operands);
    this.starts.reserve(inputCount + 2);
    this.starts.length = inputCount + 2;
  }

  static fromData({ inputCount, starts, operands }: CircuitData): Circuit {
    const circuit = new Circuit(inputCount);
    circuit.starts.clear();
    circuit.starts.pushAll(starts);
    circuit.operands.pushAll(operands);
    circuit.table.rehash(0);
    return circuit;
  }

  /** @internal Makes room for this many gates at once, which spares the table its growth. */
  expect(gateCount: number): this {
    this.table.rehash(gateCount);
    return this;
  }

  /** Replaces the gates with those of a circuit over the same inputs. */
  protected copyFrom(source: Circuit): void {
    this.starts.copyFrom(source.starts);
    this.operands.copyFrom(source.operands);
    this.table.copyFrom(source.table);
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
    return this.table.closeGate();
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
    return this.table.closeGate();
  }

  /** @internal As `andAll`, for hot code: a view of the vector would cost more than the gate. */
  conjoin(literals: IntVector): Literal {
    return this.table.gateOver(literals);
  }

  orAll(literals: ArrayLike<Literal>): Literal {
    for (let i = 0; i < literals.length; i++) this.operands.push(negate(literals[i]));
    return negate(this.table.closeGate());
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
}

/** The value of an edge, given the result of `Circuit.evaluate`. */
export function valueOf(values: Uint8Array, literal: Literal): boolean {
  return values[literal >> 1] !== (literal & 1);
}
