/** From a circuit to clauses, with an innermost existential variable for each gate that needs one. */
import { IntVector } from '../collections/int-vector.js';
import type { Circuit } from '../formula/circuit.js';
import type { Matrix } from '../formula/formula.js';
import { FALSE, isNegative, type Literal, negate, positive, TRUE } from '../formula/literal.js';
import { Multiplexers } from '../formula/multiplexer.js';
import { type Meter, sweep, type Task } from '../work/task.js';

/**
 * `tseitin` defines each gate in both directions, and so keeps the number of winning strategies.
 * `polarity` (Plaisted and Greenbaum) writes only the directions in which the gate is used.
 */
export const ENCODINGS = ['tseitin', 'polarity'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export interface Clausified extends Matrix {
  /** The inputs keep their numbers, and the gates' variables follow them, each after its operands. */
  readonly variableCount: number;
}

export function* clausify(
  circuit: Circuit,
  output: Literal,
  encoding: Encoding,
  meter: Meter,
): Task<Clausified> {
  const encoder = new Encoder(circuit, encoding);
  // The conjuncts of the output are clauses as they stand, so a circuit in clause form gains no variable.
  const asserted = new Uint8Array(2 * circuit.nodeCount);
  const pending = [output];
  for (const edge of pending) {
    if (edge === TRUE) continue;
    if (!circuit.isGate(edge >> 1)) encoder.addClause(edge === FALSE ? [] : [edge]);
    else if (isNegative(edge)) encoder.addClause(circuit.operandsOf(edge >> 1), 1);
    else {
      for (const operand of circuit.operandsOf(edge >> 1)) {
        if (!asserted[operand]) pending.push(operand);
        asserted[operand] = 1;
      }
    }
    if (meter.spend(30 + circuit.operandsOf(edge >> 1).length)) yield;
  }
  yield* sweep(circuit.gateCount, meter, (index) => encoder.define(circuit.nodeCount - 1 - index));
  return encoder.finish();
}

class Encoder {
  private readonly starts = new IntVector();
  /** Edges of the circuit, until `finish` renumbers them. */
  private readonly literals = new IntVector();
  /** By edge: 1 if some clause holds it, so that it must imply what it stands for. */
  private readonly used: Uint8Array;
  private readonly multiplexers: Multiplexers;

  constructor(
    private readonly circuit: Circuit,
    private readonly encoding: Encoding,
  ) {
    this.used = new Uint8Array(2 * circuit.nodeCount);
    this.multiplexers = new Multiplexers(circuit);
    this.starts.push(0);
  }

  /** With a `sign` of 1, the edges are negated. */
  addClause(edges: ArrayLike<Literal>, sign = 0): void {
    for (let i = 0; i < edges.length; i++) this.add(edges[i] ^ sign);
    this.starts.push(this.literals.length);
  }

  /** Defines a gate after all that read it, and returns the ticks spent. */
  define(node: number): number {
    const gate = positive(node);
    const before = this.literals.length;
    const both = this.encoding === 'tseitin' && this.isUsed(node);
    const forward = both || this.used[gate] === 1;
    const backward = both || this.used[negate(gate)] === 1;
    const multiplexer = this.multiplexers.at(node);
    if (multiplexer) {
      const [condition, then, otherwise] = multiplexer;
      for (const sign of [0, 1]) {
        if (!(sign === 0 ? forward : backward)) continue;
        this.addClause([negate(gate) ^ sign, negate(condition), then ^ sign]);
        this.addClause([negate(gate) ^ sign, condition, otherwise ^ sign]);
      }
    } else {
      const starts = this.circuit.starts.data;
      const operands = this.circuit.operands.data;
      for (let i = starts[node]; forward && i < starts[node + 1]; i++) {
        this.add(negate(gate));
        this.add(operands[i]);
        this.starts.push(this.literals.length);
      }
      if (backward) {
        this.add(gate);
        for (let i = starts[node]; i < starts[node + 1]; i++) this.add(negate(operands[i]));
        this.starts.push(this.literals.length);
      }
    }
    return 10 + 3 * (this.literals.length - before);
  }

  finish(): Clausified {
    const { circuit } = this;
    const renamed = new Int32Array(circuit.nodeCount);
    let variableCount = 0;
    for (let node = 1; node < circuit.nodeCount; node++) {
      if (!circuit.isGate(node) || this.isUsed(node)) renamed[node] = positive(++variableCount);
    }
    const literals = this.literals.view();
    for (let i = 0; i < literals.length; i++) literals[i] = renamed[literals[i] >> 1] | (literals[i] & 1);
    return { variableCount, clauseCount: this.starts.length - 1, starts: this.starts.view(), literals };
  }

  private add(edge: Literal): void {
    this.used[edge] = 1;
    this.literals.push(edge);
  }

  private isUsed(node: number): boolean {
    return (this.used[2 * node] | this.used[2 * node + 1]) === 1;
  }
}
