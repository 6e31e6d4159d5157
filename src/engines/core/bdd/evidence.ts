/** Eliminations that remember enough to give the winning move, or the winner's whole strategy. */
import type { Strategy } from '../../../certificates/strategy.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, negative, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { EXISTS, type Player, type Prefix } from '../../../formula/prefix.js';
import type { Task } from '../../../work/task.js';
import type { Buckets } from './buckets.js';
import { Elimination } from './elimination.js';
import { collapse, conjoin, isFalse, type Leaf, type Term } from './terms.js';
import type { Held } from './workspace.js';

/** Keeps the leaves of each bucket, and satisfies the buckets again in reverse. */
export class MoveFinder extends Elimination {
  private joined: Leaf[][] = [];

  /** Values that make the conjunction true, if the player is existential, or else false. */
  *find(terms: readonly Term[], player: Player): Task<Literal[] | undefined> {
    if (player === EXISTS) return yield* this.satisfy(terms);
    for (const term of terms) {
      const move = term.parts ? yield* this.satisfy(term.parts) : this.pathOf(term.edge ^ 1);
      if (move) return move;
    }
    return undefined;
  }

  protected override join(leaves: readonly Leaf[], buckets: Buckets): Task<Edge> {
    this.joined.push(leaves.map((leaf) => this.space.hold({ ...leaf })));
    return super.join(leaves, buckets);
  }

  private *satisfy(terms: readonly Term[]): Task<Literal[] | undefined> {
    const { space } = this;
    const leaves: Leaf[] = [];
    for (const term of terms) leaves.push(yield* collapse(space, term));
    const variables = [...new Set(leaves.flatMap((leaf) => leaf.support))];
    for (const leaf of this.joined.splice(0).flat()) space.release(leaf);
    if ((yield* this.quantify(leaves, variables, EXISTS)).some(isFalse)) return undefined;

    const chosen = new Map<Variable, Literal>();
    for (const bucket of this.joined.reverse()) {
      for (const leaf of bucket) {
        const known = leaf.support.flatMap((variable) => chosen.get(variable) ?? []);
        leaf.edge = yield* space.compute((bdd) => bdd.cofactor(leaf.edge, bdd.cube(known)));
      }
      for (const literal of this.pathOf(yield* conjoin(space, bucket))!) chosen.set(literal >> 1, literal);
      for (const variable of bucket.flatMap((leaf) => leaf.support)) {
        if (!chosen.has(variable)) chosen.set(variable, negative(variable));
      }
    }
    return [...chosen.values()];
  }

  private pathOf(edge: Edge): Literal[] | undefined {
    return this.space.bdd.paths(edge).next().value;
  }
}

/** Eliminates one variable at a time from a conjunction of leaves, and keeps the guards of each. */
export class StrategyFinder extends Elimination {
  /** In the order of elimination: the conditions under any of which the variable's player sets it true. */
  private readonly guards = new Map<Variable, Held[]>();

  override quantify(
    terms: readonly Term[],
    variables: readonly Variable[],
    player: Player,
  ): Task<readonly Term[]> {
    if (player !== EXISTS) for (const variable of variables) this.guards.set(variable, []);
    return super.quantify(terms, variables, player);
  }

  *strategy(prefix: Prefix, player: Player): Task<Strategy> {
    const circuit = new Circuit(prefix.variableCount);
    const functions = new Int32Array(prefix.variableCount + 1).fill(FALSE);
    const inputOf = (variable: Variable): Literal =>
      prefix.player[variable] === player ? functions[variable] : positive(variable);
    const images = new Map<number, Literal>();
    for (const [variable, guards] of [...this.guards].reverse()) {
      if (prefix.player[variable] !== player) continue;
      const conditions: Literal[] = [];
      for (const { edge } of guards)
        conditions.push(yield* this.space.bdd.toCircuit(edge, circuit, images, inputOf));
      functions[variable] = circuit.orAll(conditions);
    }
    return { player, circuit, functions };
  }

  protected override *project(a: Edge, b: Edge, variables: readonly Variable[]): Task<Edge> {
    const { space } = this;
    const rest = space.hold({ edge: yield* super.project(a, b, []) });
    for (const variable of variables) {
      const guard = yield* space.compute((bdd) => bdd.cofactor(rest.edge, bdd.literal(positive(variable))));
      if (!this.guards.has(variable)) this.guards.set(variable, []);
      this.guards.get(variable)!.push(space.hold({ edge: guard }));
      rest.edge = yield* super.project(TRUE, rest.edge, [variable]);
    }
    space.release(rest);
    return rest.edge;
  }

  /** All terms must lose the variables of a block in the same order: the one that `quantify` noted. */
  protected override generalize(edge: Edge, variables: readonly Variable[]): Task<Edge> {
    return super.generalize(
      edge,
      variables.toSorted((a, b) => a - b),
    );
  }
}
