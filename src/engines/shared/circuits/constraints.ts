/**
 * A SAT solver whose constraints are edges of a growing circuit. Gates are encoded only in the directions
 * that are used, and the tables are sparse, since many solvers may share one large circuit.
 */
import { IntMap } from '../../../collections/int-map.js';
import { grown, IntVector } from '../../../collections/int-vector.js';
import { FALSE, type Literal, positive, TRUE } from '../../../formula/literal.js';
import { choiceClauses } from '../../../formula/multiplexer.js';
import { type SatOptions, SatSolver } from '../../../sat/solver.js';
import type { Meter, Task } from '../../../work/task.js';
import type { LayeredCircuit } from './layered-circuit.js';

export class Constraints {
  readonly solver: SatSolver;
  /** The edges of earlier blocks that the constraints gain from, in the order of their first use. */
  readonly boundary = new IntVector();
  /** By node: one more than its literal in the solver. */
  private readonly literals = new IntMap();
  /** By variable of the solver: its node. */
  private readonly nodes = new IntVector();
  /** By literal of the solver: 1 once it is due to imply its edge. */
  private isEncoded = new Uint8Array(16);
  /** Pairs of a literal and the edge that it has yet to imply. */
  private readonly pending = new IntVector();
  private readonly clause = new IntVector();
  private readonly triple = new Int32Array(3);

  /** Nodes of blocks before `firstDepth` are not looked into: they are inputs, listed in `boundary`. */
  constructor(
    private readonly circuit: LayeredCircuit,
    private readonly meter: Meter,
    private readonly firstDepth = 0,
    options?: SatOptions,
  ) {
    this.solver = new SatSolver(meter, options);
    this.nodes.push(0);
  }

  /** Adds the constraint that one of the edges holds. */
  *require(edges: readonly Literal[]): Task<void> {
    if (edges.length === 1) this.requireEdge(edges[0]);
    else this.solver.addClause(Int32Array.from(edges, (edge) => this.use(edge)));
    while (!this.encodePending()) yield;
  }

  /** The solver's literal for an input or a boundary edge; a constant if no constraint reads it. */
  literalOf(edge: Literal): Literal {
    return Math.max(0, this.literals.get(edge >> 1) - 1) ^ (edge & 1);
  }

  edgeOf(literal: Literal): Literal {
    return positive(this.nodes.data[literal >> 1]) | (literal & 1);
  }

  /** The value of an input's edge in the latest model. */
  holds(edge: Literal): boolean {
    const literal = this.literalOf(edge);
    return literal <= TRUE ? literal === TRUE : this.solver.modelValue(literal);
  }

  private isOpaque(node: number): boolean {
    return this.circuit.depth[node] < this.firstDepth || !this.circuit.isGate(node);
  }

  /** Whether the gate can be spelled out in its only reader's clauses, and so needs no variable. */
  private isPrivate(node: number): boolean {
    return this.circuit.readers[node] === 1 && !this.isOpaque(node) && this.literals.get(node) === 0;
  }

  /** A gate that is required before anything reads it is a constant from then on. */
  private requireEdge(edge: Literal): void {
    const node = edge >> 1;
    if (this.isOpaque(node) || this.literals.get(node) !== 0)
      return this.addClause(TRUE, this.use(edge), FALSE);
    this.literals.set(node, 1 + (TRUE ^ (edge & 1)));
    this.schedule(TRUE, edge);
  }

  /** A literal that will imply the edge. */
  private use(edge: Literal): Literal {
    const node = edge >> 1;
    if (node === 0) return edge;
    this.meter.ticks += 4;
    let literal = this.literals.get(node) - 1;
    if (literal < 0) {
      literal = positive(this.solver.newVariable());
      this.literals.set(node, literal + 1);
      this.nodes.push(node);
      if (literal + 2 > this.isEncoded.length) this.isEncoded = grown(this.isEncoded, literal + 2);
      // Unless it is needed, a gate should ask nothing of its operands.
      if (!this.isOpaque(node)) this.solver.setPhase(literal ^ (edge & 1) ^ 1);
    }
    literal ^= edge & 1;
    if (literal <= TRUE || this.isEncoded[literal]) return literal;
    this.isEncoded[literal] = 1;
    if (this.circuit.depth[node] < this.firstDepth) this.boundary.push(edge);
    else if (this.circuit.isGate(node)) this.schedule(literal, edge);
    return literal;
  }

  private schedule(guard: Literal, edge: Literal): void {
    this.pending.push(edge);
    this.pending.push(guard);
  }

  /** False if the meter fell due first. */
  private encodePending(): boolean {
    const { pending, meter } = this;
    while (pending.length > 0) {
      this.encode(pending.pop(), pending.pop());
      if (meter.due) return false;
    }
    return true;
  }

  private encode(guard: Literal, edge: Literal): void {
    const node = edge >> 1;
    const { starts, operands } = this.circuit;
    const start = starts.data[node];
    if (edge & 1) {
      const choice = choiceClauses(this.circuit, node);
      if (
        choice &&
        this.isPrivate(operands.data[start] >> 1) &&
        this.isPrivate(operands.data[start + 1] >> 1)
      ) {
        this.addClause(guard, this.use(choice[0]), this.use(choice[1]));
        this.addClause(guard, this.use(choice[2]), this.use(choice[3]));
      } else this.encodeDisjunction(guard, node);
      return;
    }
    for (let i = start; i < starts.data[node + 1]; i++) {
      const operand = operands.data[i];
      if (guard === TRUE) this.requireEdge(operand);
      else if (this.isPrivate(operand >> 1)) this.schedule(guard, operand);
      else this.addClause(guard, this.use(operand), FALSE);
    }
  }

  private encodeDisjunction(guard: Literal, node: number): void {
    const { clause } = this;
    const { starts, operands } = this.circuit;
    clause.clear();
    clause.push(guard ^ 1);
    for (let i = starts.data[node]; i < starts.data[node + 1]; i++)
      clause.push(this.use(operands.data[i] ^ 1));
    this.solver.addClause(clause.view());
  }

  private addClause(guard: Literal, a: Literal, b: Literal): void {
    const { triple } = this;
    triple[0] = guard ^ 1;
    triple[1] = a;
    triple[2] = b;
    this.solver.addClause(triple);
  }
}
