/**
 * Encodes the inner layers of a game's gates, in the polarity asked for only (Plaisted and Greenbaum, 1986).
 * Unlike `CircuitEncoder` it stops at gates that an outer scope decides, and folds constants.
 */
import { IntMap } from '../../collections/int-map.js';
import { IntVector } from '../../collections/int-vector.js';
import { FALSE, type Literal, positive, TRUE } from '../../formula/literal.js';
import type { SatSolver } from '../../sat/solver.js';
import type { Game } from './game.js';

export class PolarEncoder {
  /** By edge to a gate: one more than its literal. */
  private readonly images = new IntMap();
  private readonly pending = new IntVector();

  /** `leafLiteral` stands in for inputs, and for gates outside the scope with the index `outermost`. */
  constructor(
    private readonly game: Game,
    private readonly solver: SatSolver,
    private readonly outermost: number,
    private readonly leafLiteral: (edge: Literal) => Literal,
  ) {}

  /** A literal of the solver that implies the edge. */
  literalFor(root: Literal): Literal {
    const known = this.imageOf(root);
    if (known >= 0) return known;
    const { pending } = this;
    pending.push(root);
    while (pending.length > 0) {
      if (this.images.get(pending.last()) !== 0) pending.pop();
      else this.visit(pending.last());
    }
    return this.imageOf(root);
  }

  /** Makes the edge hold. A clause stays a clause, with no variable of its own. */
  require(edge: Literal): void {
    if ((edge & 1) === 0 || this.isLeaf(edge >> 1)) return this.solver.addClause([this.literalFor(edge)]);
    const { starts, operands } = this.game.circuit;
    const clause: Literal[] = [];
    // Backwards, since gates come last and are the likeliest to be true under an expansion.
    for (let at = starts.data[(edge >> 1) + 1] - 1; at >= starts.data[edge >> 1]; at--) {
      const literal = this.literalFor(operands.data[at] ^ 1);
      if (literal === TRUE) return;
      clause.push(literal);
    }
    this.solver.addClause(clause);
  }

  private isLeaf(node: number): boolean {
    return !this.game.circuit.isGate(node) || this.game.scopeOf[node] < this.outermost;
  }

  /** The edge's literal, or -1 if it has none yet. */
  private imageOf(edge: Literal): Literal {
    this.game.meter.ticks += 3;
    if (edge <= TRUE) return edge;
    return this.isLeaf(edge >> 1) ? this.leafLiteral(edge) : this.images.get(edge) - 1;
  }

  /** Encodes the edge to a gate, or else schedules the operands that it waits for. */
  private visit(edge: Literal): void {
    const { pending, images } = this;
    const { starts, operands } = this.game.circuit;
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
      if (literal < 0) pending.push(operand);
      else if (literal > TRUE) literals.push(literal);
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
