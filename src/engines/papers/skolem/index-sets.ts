/**
 * Symbolic skolemisation (Benedetti, "sKizzo user manual", section 6). An existential stands for one ground
 * variable for each assignment to the universals before it. A symbolic clause stands for one ground clause for
 * each assignment in its index set, a BDD over the universals.
 */
import { Random } from '../../../collections/random.js';
import { Bdd } from '../../../diagrams/bdd.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { sift } from '../../../diagrams/sifting.js';
import { clausesOf, type Formula } from '../../../formula/formula.js';
import { type Literal, negate, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { EXISTS, FORALL, type Player, variablesOf } from '../../../formula/prefix.js';
import type { Context } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';
import { ModelLog } from './model.js';
import type { SkolemOptions } from './options.js';

const FIRST_SIFTING_SIZE = 5000;
const SIFTING_TICKS_PER_NODE = 300;

/** The literals are existential and sorted, and the index set reads only universals before the last of them. */
export interface SymbolicClause {
  readonly literals: readonly Literal[];
  readonly index: Edge;
  readonly blame?: Blame;
}

/** The decisions of style B on which something rests: bit `n` for the split at depth `n`. */
export type Blame = bigint;
export const NO_BLAME: Blame = 0n;

/** What all symbolic formulas over one prefix share. */
export class IndexSets {
  readonly bdd: Bdd;
  /** Clause lists that are set aside, whose index sets must survive collection. */
  readonly saved: (readonly SymbolicClause[])[] = [];
  /** By variable. */
  readonly universalsBefore: Int32Array;
  readonly random: Random;
  /** Present where a strategy is wanted. */
  readonly model?: ModelLog;
  /** By block: the cube of all universals after it. */
  private readonly later: Int32Array;
  private siftAt: number;

  constructor(
    readonly formula: Formula,
    order: Int32Array,
    readonly options: SkolemOptions,
    { meter, seed, goal }: Context,
  ) {
    this.bdd = new Bdd(order, options.nodes, meter);
    this.universalsBefore = countUniversals(formula);
    this.random = new Random(seed);
    if (goal === 'strategy') this.model = new ModelLog(formula, this.bdd);
    this.siftAt = options.sifting ? Math.min(FIRST_SIFTING_SIZE, options.nodes / 50) : Infinity;
    this.later = new Int32Array(formula.blocks.length);
  }

  /** The ground copies of an existential that the assignments in a set select. */
  project(index: Edge, variable: Variable): Task<Edge> {
    return this.bdd.exists(index, this.later[this.formula.depth[variable]]);
  }

  /** The first call to make. Each of the original clauses holds where its universal literals are false. */
  *skolemise(): Task<SymbolicClause[]> {
    const { formula, bdd } = this;
    for (let depth = formula.blocks.length - 1, cube = TRUE; depth >= 0; depth--) {
      const block = formula.blocks[depth];
      if (block.player === FORALL) cube = yield* bdd.and(bdd.cube(variablesOf(block).map(positive)), cube);
      else this.later[depth] = cube;
      if (bdd.meter.spend(3)) yield;
    }
    const clauses: SymbolicClause[] = [];
    for (const clause of clausesOf(formula)) {
      const sorted = Array.from(clause.toSorted());
      const of = (player: Player): Literal[] =>
        sorted.filter((literal) => formula.player[literal >> 1] === player);
      clauses.push({ literals: of(EXISTS), index: bdd.cube(of(FORALL).map(negate)) });
      if (bdd.meter.spend(60 + 5 * clause.length)) yield;
    }
    return clauses;
  }

  /** Frees all other index sets, and improves the order if those that remain have grown. */
  *collect(inUse: Iterable<SymbolicClause>): Task<void> {
    const { bdd } = this;
    const roots = Array.from(this.later);
    for (const clauses of [inUse, ...this.saved]) {
      for (const { index } of clauses) {
        roots.push(index);
        if (bdd.meter.spend(3)) yield;
      }
    }
    this.model?.images.clear();
    yield* bdd.collect(roots);
    if (bdd.size <= this.siftAt) return;
    yield* sift(bdd, roots, SIFTING_TICKS_PER_NODE * bdd.size);
    this.siftAt = Math.max(this.siftAt, 2 * bdd.size);
  }
}

/** By variable: how many universals precede it. */
function countUniversals({ player }: Formula): Int32Array {
  const counts = new Int32Array(player.length);
  for (let variable = 2; variable < counts.length; variable++)
    counts[variable] = counts[variable - 1] + (player[variable - 1] === FORALL ? 1 : 0);
  return counts;
}
