/** The steps of a proof that have no parent: input clauses and initial cubes. */
import { scramble } from '../collections/hash.js';
import { IntMap } from '../collections/int-map.js';
import { clauseOf, type Formula, signedNumber } from '../formula/formula.js';
import { negate } from '../formula/literal.js';
import { EXISTS, FORALL, type Player } from '../formula/prefix.js';
import { SatSolver } from '../sat/solver.js';
import type { Meter, Task } from '../work/task.js';

export interface Axioms {
  /** Why a proof may not start from these literals, if it may not. */
  faultOf(literals: Int32Array): Task<string | undefined>;
}

function deepestOf(formula: Formula, literals: Int32Array, player: Player): number {
  let deepest = -1;
  for (let i = 0; i < literals.length; i++) {
    if (formula.player[literals[i] >> 1] === player)
      deepest = Math.max(deepest, formula.depth[literals[i] >> 1]);
  }
  return deepest;
}

/** The literals of one step, as a set. */
class LiteralSet {
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(private readonly formula: Formula) {
    this.stamps = new Int32Array(2 * formula.variableCount + 2);
  }

  /** Returns a fault if the literals hold a variable both ways. */
  fill(literals: Int32Array): string | undefined {
    this.stamp++;
    for (let i = 0; i < literals.length; i++) {
      if (this.has(negate(literals[i]))) {
        return `it has no parent, but holds ${signedNumber(this.formula, literals[i] & ~1)} both ways`;
      }
      this.stamps[literals[i]] = this.stamp;
    }
    return undefined;
  }

  has(literal: number): boolean {
    return this.stamps[literal] === this.stamp;
  }
}

/** Solvers reduce clauses as they read them, so a step matches a clause if both reduce to the same. */
export class InputClauses implements Axioms {
  private readonly set: LiteralSet;
  /** By hash, and then by clause: one more than the index of the previous clause with that hash. */
  private readonly lastWith = new IntMap();
  private readonly previous: Int32Array;

  private constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    this.set = new LiteralSet(formula);
    this.previous = new Int32Array(formula.clauseCount);
  }

  static *of(formula: Formula, meter: Meter): Task<InputClauses> {
    const clauses = new InputClauses(formula, meter);
    for (let index = 0; index < formula.clauseCount; index++) {
      const hash = hashOf(clauses.reduced(clauseOf(formula, index)));
      clauses.previous[index] = clauses.lastWith.get(hash);
      clauses.lastWith.set(hash, index + 1);
      if (meter.due) yield;
    }
    return clauses;
  }

  *faultOf(literals: Int32Array): Task<string | undefined> {
    const fault = this.set.fill(literals);
    if (fault) return fault;
    const core = this.reduced(literals.toSorted().filter((literal, i, all) => literal !== all[i - 1]));
    for (let next = this.lastWith.get(hashOf(core)); next > 0; next = this.previous[next - 1]) {
      if (this.reduced(clauseOf(this.formula, next - 1)).every((literal) => this.set.has(literal)))
        return undefined;
      if (this.meter.due) yield;
    }
    return 'it has no parent, and is no clause of the formula';
  }

  private reduced(clause: Int32Array): Int32Array {
    const deepest = deepestOf(this.formula, clause, EXISTS);
    this.meter.ticks += 30 + 3 * clause.length;
    return clause.filter((literal) => this.formula.depth[literal >> 1] <= deepest);
  }
}

/** Never 0, and the same for any order. */
function hashOf(literals: Int32Array): number {
  return literals.reduce((sum, literal) => (sum + scramble(literal)) | 0, 0) | 1;
}

/**
 * A cube must satisfy every clause. It may come reduced: then existential variables after all its universal
 * ones must be able to satisfy the rest.
 */
export class InitialCubes implements Axioms {
  private readonly set: LiteralSet;
  /** By clause: the literal that satisfied it last. Cubes in a row are alike, so it often does again. */
  private readonly lastHit: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    this.set = new LiteralSet(formula);
    this.lastHit = new Int32Array(formula.clauseCount);
  }

  *faultOf(cube: Int32Array): Task<string | undefined> {
    const { formula, set, meter } = this;
    const fault = set.fill(cube);
    if (fault) return fault;
    const missed = this.missedClauses();
    if (missed.length === 0) return undefined;
    const barrier = deepestOf(formula, cube, FORALL);
    const isFree = (literal: number): boolean =>
      formula.player[literal >> 1] === EXISTS &&
      formula.depth[literal >> 1] > barrier &&
      !set.has(negate(literal));
    const solver = new SatSolver(meter);
    solver.ensureVariables(formula.variableCount);
    for (const index of missed) {
      const clause = clauseOf(formula, index);
      const free = clause.filter(isFree);
      if (free.length === 0) {
        const shown = Array.from(clause, (literal) => signedNumber(formula, literal)).join(' ');
        return `it has no parent, and does not satisfy the clause (${shown})`;
      }
      solver.addClause(free);
      if (meter.spend(30)) yield;
    }
    return (yield* solver.solve())
      ? undefined
      : 'it has no parent, and cannot be extended to satisfy every clause';
  }

  private missedClauses(): number[] {
    const { starts, literals, clauseCount } = this.formula;
    const { set, lastHit } = this;
    const missed: number[] = [];
    for (let clause = 0; clause < clauseCount; clause++) {
      if (set.has(lastHit[clause])) continue;
      let i = starts[clause];
      while (i < starts[clause + 1] && !set.has(literals[i])) i++;
      if (i < starts[clause + 1]) lastHit[clause] = literals[i];
      else missed.push(clause);
    }
    this.meter.ticks += clauseCount;
    return missed;
  }
}
