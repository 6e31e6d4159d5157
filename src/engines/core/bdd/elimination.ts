/**
 * Bucket elimination on BDDs (QBDD of Pan and Vardi, "Symbolic decision procedures for QBF", 2004). A universal
 * is quantified in each term apart. For an existential, the terms that hold it are joined, and every variable
 * of its block goes as soon as the last term that holds it has been joined.
 */
import type { Edge } from '../../../diagrams/node-table.js';
import { FALSE, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { EXISTS, FORALL, opponent, type Player } from '../../../formula/prefix.js';
import type { Task } from '../../../work/task.js';
import { Buckets, type Scheduler } from './buckets.js';
import {
  collapse,
  discard,
  inJoiningOrder,
  isFalse,
  type Leaf,
  leafOf,
  negated,
  type Term,
} from './terms.js';
import type { Workspace } from './workspace.js';

export class Elimination {
  constructor(
    protected readonly space: Workspace,
    protected readonly scheduler: Scheduler,
  ) {}

  /** Quantifies variables in a conjunction, whose terms it uses up. A false result is one false term. */
  quantify(terms: readonly Term[], variables: readonly Variable[], player: Player): Task<readonly Term[]> {
    return player === EXISTS ? this.gather(terms, variables) : this.distribute(terms, variables);
  }

  /** Quantifies the variables existentially in the conjunction of two held functions. */
  protected project(a: Edge, b: Edge, variables: readonly Variable[]): Task<Edge> {
    return this.space.compute((bdd) => bdd.andExists(a, b, bdd.cube(variables.map(positive))));
  }

  /** Quantifies the variables universally in a held function. */
  protected *generalize(edge: Edge, variables: readonly Variable[]): Task<Edge> {
    return (yield* this.project(TRUE, edge ^ 1, variables)) ^ 1;
  }

  /** Joins the leaves of a bucket, and eliminates the variables that no other term holds. */
  protected *join(leaves: readonly Leaf[], buckets: Buckets): Task<Edge> {
    const { space } = this;
    const product = space.hold({ edge: TRUE });
    for (const leaf of leaves) {
      product.edge = yield* this.project(product.edge, leaf.edge, buckets.remove(leaf));
      space.release(leaf);
    }
    space.release(product);
    return product.edge;
  }

  private *distribute(terms: readonly Term[], variables: readonly Variable[]): Task<readonly Term[]> {
    const { space } = this;
    const isChosen = new Set(variables);
    const results: Term[] = [];
    for (const [index, term] of terms.entries()) {
      const own = term.support.filter((variable) => isChosen.has(variable));
      if (space.bdd.meter.spend(5 + 2 * term.support.length)) yield;
      const parts = own.length === 0 ? [term] : yield* this.inside(term, own, FORALL);
      if (parts.some(isFalse)) return yield* this.falsity([...results, ...parts, ...terms.slice(index + 1)]);
      for (const part of parts) results.push(part);
    }
    return results;
  }

  private *gather(terms: readonly Term[], variables: readonly Variable[]): Task<readonly Term[]> {
    const { space } = this;
    const buckets = new Buckets(variables, this.scheduler);
    for (let added = terms; ;) {
      if (added.some(isFalse)) return yield* this.falsity([...buckets.terms, ...added]);
      for (const term of added) {
        if (term.support.length > 0) buckets.add(term);
        else discard(space, [term]);
        if (space.bdd.meter.due) yield;
      }
      const bucket = buckets.next();
      if (bucket === undefined) return [...buckets.terms];
      if (bucket.length === 1 && bucket[0].parts) {
        added = yield* this.inside(bucket[0], buckets.remove(bucket[0]), EXISTS);
        continue;
      }
      const leaves: Leaf[] = [];
      for (const term of bucket) {
        leaves.push(yield* collapse(space, term));
        if (term.parts === undefined) continue;
        buckets.add(leaves[leaves.length - 1]);
        buckets.remove(term);
      }
      added = [yield* leafOf(space, yield* this.join(inJoiningOrder(space, leaves), buckets))];
    }
  }

  /** Quantifies within one term. An existential quantifier comes here only with a junction. */
  private *inside(term: Term, variables: readonly Variable[], player: Player): Task<readonly Term[]> {
    const { space } = this;
    if (term.parts)
      return yield* negated(space, yield* this.quantify(term.parts, variables, opponent(player)));
    const edge = yield* this.generalize(term.edge, variables);
    space.release(term);
    return [yield* leafOf(space, edge)];
  }

  private *falsity(terms: readonly Term[]): Task<readonly Term[]> {
    discard(this.space, terms);
    return [yield* leafOf(this.space, FALSE)];
  }
}
