/**
 * Encodes the inner layers of a tree's gates, in the polarity asked for only (Plaisted and Greenbaum, 1986).
 * Unlike `CircuitEncoder` it stops at gates that an outer scope decides, and folds constants.
 * Its methods return early when the meter falls due, and go on from there when asked again.
 */
import { IntMap } from '../../../collections/int-map.js';
import { IntVector } from '../../../collections/int-vector.js';
import { FALSE, type Literal, positive, TRUE } from '../../../formula/literal.js';
import type { SatSolver } from '../../../sat/solver.js';
import type { ScopeTree } from './scope-tree.js';

/** In place of a literal: the edge has yet to be encoded. */
export const UNFINISHED = -1;
const LITERALS_PER_PAUSE = 1024;

export class PolarEncoder {
  /** By edge to a gate: one more than its literal. */
  private readonly images = new IntMap();
  private readonly pending = new IntVector();
  /** The edge that `require` has begun, and the literals of its clause so far. */
  private required = TRUE;
  private clause: Literal[] = [];

  /**
   * `leafLiteral` stands in for inputs, and for gates outside the scope with the index `outermost`.
   * It may be `UNFINISHED` if the meter is due.
   */
  constructor(
    private readonly tree: ScopeTree,
    private readonly solver: SatSolver,
    private readonly outermost: number,
    private readonly leafLiteral: (edge: Literal) => Literal,
  ) {}

  /** A literal of the solver that implies the edge, or `UNFINISHED`. */
  literalFor(root: Literal): Literal {
    const { pending } = this;
    for (;;) {
      const known = this.imageOf(root);
      if (known !== UNFINISHED || this.isLeaf(root >> 1)) return known;
      if (pending.length === 0) pending.push(root);
      while (pending.length > 0) {
        if (this.images.get(pending.last()) !== 0) pending.pop();
        else {
          this.visit(pending.last());
          if (this.tree.meter.due) return UNFINISHED;
        }
      }
    }
  }

  /** Makes the edge hold; false if that is unfinished. A clause stays a clause, with no variable of its own. */
  require(edge: Literal): boolean {
    if ((edge & 1) === 0 || this.isLeaf(edge >> 1)) {
      const literal = this.literalFor(edge);
      if (literal !== UNFINISHED) this.solver.addClause([literal]);
      return literal !== UNFINISHED;
    }
    if (edge !== this.required) this.clause = [];
    this.required = edge;
    const { clause } = this;
    const { starts, operands } = this.tree.circuit;
    // Backwards, since gates come last and are the likeliest to be true under an expansion.
    for (let at = starts.data[(edge >> 1) + 1] - 1 - clause.length; at >= starts.data[edge >> 1]; at--) {
      const literal = this.literalFor(operands.data[at] ^ 1);
      if (literal === TRUE || literal === UNFINISHED) return literal === TRUE;
      if (clause.push(literal) % LITERALS_PER_PAUSE === 0 && this.tree.meter.due) return false;
    }
    this.solver.addClause(clause);
    return true;
  }

  private isLeaf(node: number): boolean {
    return !this.tree.circuit.isGate(node) || this.tree.scopeOf[node] < this.outermost;
  }

  /** The edge's literal, or `UNFINISHED`. */
  private imageOf(edge: Literal): Literal {
    this.tree.meter.ticks += 3;
    if (edge <= TRUE) return edge;
    return this.isLeaf(edge >> 1) ? this.leafLiteral(edge) : this.images.get(edge) - 1;
  }

  /** Encodes the edge to a gate, or else schedules the operands that it waits for. */
  private visit(edge: Literal): void {
    const { pending, images } = this;
    const { starts, operands } = this.tree.circuit;
    const isOr = edge & 1;
    const decisive = isOr ? TRUE : FALSE;
    const height = pending.length;
    const literals: Literal[] = [];
    for (let at = starts.data[edge >> 1]; at < starts.data[(edge >> 1) + 1]; at++) {
      const operand = operands.data[at] ^ isOr;
      const literal = this.imageOf(operand);
      if (literal === decisive) {
        pending.length = height;
        return images.set(edge, decisive + 1);
      }
      if (literal > TRUE) literals.push(literal);
      else if (literal === UNFINISHED) {
        if (this.isLeaf(operand >> 1)) return;
        pending.push(operand);
      }
    }
    if (pending.length > height) return;
    images.set(edge, 1 + (literals.length > 1 ? this.define(edge, literals) : (literals[0] ?? decisive ^ 1)));
  }

  private define(edge: Literal, literals: Literal[]): Literal {
    const { solver } = this;
    const opposite = this.images.get(edge ^ 1) - 1;
    const gate = opposite < 0 ? positive(solver.newVariable()) : opposite ^ 1;
    if (edge & 1) solver.addClause([gate ^ 1, ...literals]);
    else for (const literal of literals) solver.addClause([gate ^ 1, literal]);
    return gate;
  }
}
