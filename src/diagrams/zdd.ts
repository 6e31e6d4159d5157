/**
 * Clause sets that hold no tautology and no subsumed clause, with the operations of Chatalic and Simon,
 * "Multi-resolution on compressed sets of clauses" (2000). Equal sets have equal edges.
 */
import type { Literal } from '../formula/literal.js';
import type { Task } from '../work/task.js';
import { ClauseDiagram, EMPTY_CLAUSE, NO_CLAUSES } from './clause-diagram.js';
import type { Edge } from './node-table.js';
import { UNKNOWN } from './operations.js';

const UNION = 1;
const PRODUCT = 2;
const UNSUBSUMED = 3;
const WITH = 4;
const WITHOUT = 5;

export class Zdd extends ClauseDiagram {
  /** The union of the clauses. */
  and(a: Edge, b: Edge): Task<Edge> {
    return this.run(UNION, a, b);
  }

  /** The product: every clause of one set joined with every clause of the other. */
  or(a: Edge, b: Edge): Task<Edge> {
    return this.run(PRODUCT, a, b);
  }

  /** The clauses that hold the literal, with it removed. */
  with(edge: Edge, label: Literal): Task<Edge> {
    return this.run(WITH, edge, label);
  }

  /** The clauses that hold neither the literal nor its negation. */
  without(edge: Edge, label: Literal): Task<Edge> {
    return this.run(WITHOUT, edge, label >> 1);
  }

  /** The set with the literal made true. */
  *assign(edge: Edge, label: Literal): Task<Edge> {
    return yield* this.and(yield* this.with(edge, label ^ 1), yield* this.without(edge, label));
  }

  /** The literals of the unit clauses. */
  units(edge: Edge): Literal[] {
    const units: Literal[] = [];
    for (; edge > EMPTY_CLAUSE; edge = this.low(edge), this.meter.ticks++) {
      if (this.high(edge) === EMPTY_CLAUSE) units.push(this.labelOf(edge));
    }
    return units;
  }

  protected execute(operation: number, a: Edge, b: Edge): Edge {
    if (operation === UNION) return this.union(a, b);
    if (operation === PRODUCT) return this.product(a, b);
    if (operation === UNSUBSUMED) return this.unsubsumed(a, b);
    return operation === WITH ? this.select(a, b) : this.reject(a, b);
  }

  private union(first: Edge, second: Edge): Edge {
    const a = first < second ? first : second;
    const b = first < second ? second : first;
    if (a === NO_CLAUSES || a === b) return b;
    if (a === EMPTY_CLAUSE) return a;
    const known = this.begin(UNION, a, b, 0);
    if (known !== UNKNOWN) return known;
    const gap = this.labelOf(a) - this.labelOf(b);
    const lowA = gap >= 0 ? this.low(a) : a;
    const lowB = gap <= 0 ? this.low(b) : b;
    // Neither set subsumes a clause of its own, so each high edge is checked against the other set alone.
    const highA = gap >= 0 ? this.unsubsumed(this.high(a), lowB) : NO_CLAUSES;
    const highB = gap <= 0 ? this.unsubsumed(this.high(b), lowA) : NO_CLAUSES;
    const low = this.union(lowA, lowB);
    return this.end(this.node(this.labelOf(gap >= 0 ? a : b), low, this.union(highA, highB)));
  }

  private product(first: Edge, second: Edge): Edge {
    const a = first < second ? first : second;
    const b = first < second ? second : first;
    if (a === EMPTY_CLAUSE || a === b) return b;
    if (a === NO_CLAUSES) return a;
    const known = this.begin(PRODUCT, a, b, 0);
    if (known !== UNKNOWN) return known;
    const variable = Math.max(this.labelOf(a), this.labelOf(b)) >> 1;
    const rest = this.product(this.withoutTop(a, variable), this.withoutTop(b, variable));
    const ifPositive = this.unsubsumed(this.productWith(a, b, 2 * variable), rest);
    const ifNegative = this.unsubsumed(this.productWith(a, b, 2 * variable + 1), rest);
    return this.end(this.assemble(variable, ifPositive, ifNegative, rest));
  }

  /** The part of the product that holds a literal of the top variable, and not its negation. */
  private productWith(a: Edge, b: Edge, label: Literal): Edge {
    const withA = this.withTop(a, label);
    const withB = this.withTop(b, label);
    const fromA = this.product(withA, this.withoutTop(b, label >> 1));
    const fromB = this.product(withB, this.withoutTop(a, label >> 1));
    return this.union(this.union(fromA, fromB), this.product(withA, withB));
  }

  /** The clauses of `a` that no clause of `b` subsumes. */
  private unsubsumed(a: Edge, b: Edge): Edge {
    if (b === EMPTY_CLAUSE) return NO_CLAUSES;
    if (a <= EMPTY_CLAUSE || b === NO_CLAUSES) return a;
    if (a === b) return NO_CLAUSES;
    const known = this.begin(UNSUBSUMED, a, b, 0);
    if (known !== UNKNOWN) return known;
    const label = this.labelOf(a);
    if (this.labelOf(b) > label) return this.end(this.unsubsumed(a, this.low(b)));
    const shared = this.labelOf(b) === label;
    const lowB = shared ? this.low(b) : b;
    const high = this.unsubsumed(shared ? this.unsubsumed(this.high(a), this.high(b)) : this.high(a), lowB);
    return this.end(this.node(label, this.unsubsumed(this.low(a), lowB), high));
  }

  private select(edge: Edge, wanted: Literal): Edge {
    const label = this.labelOf(edge);
    if (label <= wanted) return label === wanted ? this.high(edge) : NO_CLAUSES;
    const known = this.begin(WITH, edge, wanted, 0);
    if (known !== UNKNOWN) return known;
    const low = this.select(this.low(edge), wanted);
    return this.end(this.node(label, low, this.select(this.high(edge), wanted)));
  }

  private reject(edge: Edge, variable: number): Edge {
    const label = this.labelOf(edge);
    if (label >> 1 <= variable) return this.withoutTop(edge, variable);
    const known = this.begin(WITHOUT, edge, variable, 0);
    if (known !== UNKNOWN) return known;
    const low = this.reject(this.low(edge), variable);
    return this.end(this.node(label, low, this.reject(this.high(edge), variable)));
  }
}
