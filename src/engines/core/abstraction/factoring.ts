/**
 * Turns `(A or S) and (B or S)`, where `S` lies in scopes further in, into `(A and B) or S`. A core that needs
 * `S` then makes the outer scope satisfy both `A` and `B`: Tentrup's strong refinement, prepared once.
 */
import { IntLists } from '../../../collections/int-lists.js';
import { IntMap } from '../../../collections/int-map.js';
import { IntVector } from '../../../collections/int-vector.js';
import { Circuit } from '../../../formula/circuit.js';
import type { Matrix } from '../../../formula/formula.js';
import { FALSE, type Literal, TRUE } from '../../../formula/literal.js';
import type { Task } from '../../../work/task.js';
import type { ScopeTree } from './scope-tree.js';

/**
 * A segment is the literals that some clauses have in one scope, given that they agree in all scopes further in.
 * Segments count from 1, and each follows the one further in. There may be millions, so they are no objects.
 */
class Segments {
  readonly innerOf = new IntVector();
  /** By segment: its literals, and then what its clauses have further out. */
  readonly parts = new IntLists();
  readonly literalCounts = new IntVector();
  /** Hash-consing in a scratch circuit gives every distinct inner part a name. */
  private readonly names: Circuit;
  private readonly byName = new IntMap();

  constructor(private readonly tree: ScopeTree) {
    this.names = new Circuit(tree.circuit.inputCount);
    this.innerOf.push(0);
    this.literalCounts.push(0);
  }

  /** The clause must have a literal. Reorders it. */
  addClause(clause: Literal[]): void {
    const { scopeOf } = this.tree;
    clause.sort((a, b) => scopeOf[b >> 1] - scopeOf[a >> 1]);
    let segment = 0;
    for (let start = 0, end = 0, name = TRUE; start < clause.length; start = end) {
      const operands = [name];
      while (end < clause.length && scopeOf[clause[end] >> 1] === scopeOf[clause[start] >> 1])
        operands.push(clause[end++]);
      name = this.names.andAll(operands);
      if (this.byName.get(name) === 0) this.byName.set(name, this.add(clause, start, end, segment));
      segment = this.byName.get(name);
    }
    this.parts.push(segment, FALSE);
  }

  private add(clause: readonly Literal[], start: number, end: number, inner: number): number {
    const segment = this.innerOf.length;
    this.innerOf.push(inner);
    this.literalCounts.push(end - start);
    this.parts.ensure(segment + 1);
    for (let i = start; i < end; i++) this.parts.push(segment, clause[i]);
    return segment;
  }
}

export function* requireFactored(tree: ScopeTree, { clauseCount, starts, literals }: Matrix): Task<void> {
  const { meter } = tree;
  const segments = new Segments(tree);
  for (let index = 0; index < clauseCount; index++) {
    const clause: Literal[] = [];
    for (let at = starts[index]; at < starts[index + 1]; at++)
      if (literals[at] !== FALSE) clause.push(literals[at]);
    if (clause.length > 0) segments.addClause(clause);
    else tree.require(FALSE, tree.scopes[0]);
    if (meter.spend(40 + 15 * clause.length)) yield;
  }
  const { innerOf, parts, literalCounts } = segments;
  for (let segment = innerOf.length - 1; segment > 0; segment--) {
    const start = parts.start[segment];
    const middle = start + literalCounts.data[segment];
    const outer: Literal[] = [];
    for (let at = middle; at < start + parts.size[segment]; at++) outer.push(parts.data[at]);
    const operands = [tree.and(outer)];
    for (let at = start; at < middle; at++) operands.push(parts.data[at]);
    const edge = tree.or(operands);
    if (innerOf.data[segment] > 0) parts.push(innerOf.data[segment], edge);
    else tree.require(edge, tree.scopes[0]);
    if (meter.spend(20)) yield;
  }
}
