/**
 * Compiles by eliminating variables, innermost first, and keeping what each step consumes as its guards
 * (Stéphan, "Algorithmes d'élimination de quantificateurs pour le calcul des politiques des formules
 * booléennes quantifiées", 2005). Decision diagrams stand in for the clause sets there.
 */
import type { Bdd } from '../diagrams/bdd.js';
import type { Edge } from '../diagrams/node-table.js';
import { negate, negative, positive, TRUE, type Variable } from '../formula/literal.js';
import type { OwnMatrix } from '../formula/own-matrix.js';
import { EXISTS, FORALL, type Prefix } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';
import { createBdd, type Guards, openGuards } from './base.js';
import { conjoin, diagramsOf } from './diagrams.js';

/** A conjunct of the game's value, from the step that made it until its own last variable is eliminated. */
interface Conjunct {
  readonly edge: Edge;
  readonly madeAt: Variable;
}

class Elimination {
  readonly guards: Int32Array;
  /** By variable: the conjuncts of which it is the last. Bucket 0 takes `FALSE`. */
  private readonly buckets = new Map<Variable, Conjunct[]>();

  constructor(
    private readonly prefix: Prefix,
    private readonly bdd: Bdd,
  ) {
    this.guards = openGuards(prefix);
  }

  get refuted(): boolean {
    return this.buckets.has(0);
  }

  *load({ circuit, conjuncts }: OwnMatrix): Task<void> {
    for (const edge of yield* diagramsOf(this.bdd, circuit, conjuncts, [])) {
      yield* this.file(edge, this.prefix.variableCount + 1);
    }
  }

  *eliminate(variable: Variable): Task<void> {
    const { bdd, guards } = this;
    const edges = (this.buckets.get(variable) ?? []).map(({ edge }) => edge);
    const literals = [positive(variable), negative(variable)];
    if (this.prefix.player[variable] === EXISTS) {
      const all = yield* conjoin(bdd, edges);
      for (const literal of literals) guards[literal] = yield* bdd.cofactor(all, bdd.literal(literal));
      yield* this.file(yield* bdd.or(guards[literals[0]], guards[literals[1]]), variable);
    } else {
      const cube = bdd.literal(positive(variable));
      for (const edge of edges) yield* this.file(negate(yield* bdd.exists(negate(edge), cube)), variable);
    }
    yield* this.tidy();
  }

  /** The universal player needs just one conjunct to be false, so its guards read all that were open at the time. */
  *guardRefutation(): Task<void> {
    const { bdd, guards, prefix } = this;
    guards.fill(TRUE);
    let open = this.buckets.get(0)!;
    for (let variable = 1; variable <= prefix.variableCount; variable++) {
      open = [...open, ...(this.buckets.get(variable) ?? [])].filter(({ madeAt }) => madeAt > variable);
      if (bdd.meter.spend(10 + open.length)) yield;
      if (prefix.player[variable] !== FORALL) continue;
      const lost = negate(
        yield* conjoin(
          bdd,
          open.map(({ edge }) => edge),
        ),
      );
      for (const literal of [positive(variable), negative(variable)]) {
        guards[literal] = yield* bdd.cofactor(lost, bdd.literal(literal));
      }
      yield* this.tidy();
    }
  }

  private *file(edge: Edge, madeAt: Variable): Task<void> {
    if (edge === TRUE) return;
    const last = (yield* this.bdd.measure(edge)).support.reduce((a, b) => Math.max(a, b), 0);
    if (!this.buckets.has(last)) this.buckets.set(last, []);
    this.buckets.get(last)!.push({ edge, madeAt });
  }

  private *tidy(): Task<void> {
    const { bdd } = this;
    if (bdd.meter.spend(20)) yield;
    if (!bdd.crowded) return;
    const filed = [...this.buckets.values()].flat().map(({ edge }) => edge);
    yield* bdd.collect([...this.guards, ...filed]);
  }
}

export function* byElimination(prefix: Prefix, matrix: OwnMatrix, meter: Meter): Task<Guards> {
  const bdd = createBdd(prefix, meter);
  const elimination = new Elimination(prefix, bdd);
  yield* elimination.load(matrix);
  for (let variable = prefix.variableCount; variable > 0 && !elimination.refuted; variable--) {
    yield* elimination.eliminate(variable);
  }
  if (elimination.refuted) yield* elimination.guardRefutation();
  return { winner: elimination.refuted ? FORALL : EXISTS, bdd, guards: elimination.guards };
}
