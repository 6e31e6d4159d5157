/**
 * QuBE's heuristic (Giunchiglia, Narizzano and Tacchella, "QBF reasoning on real-world instances", section 4.1).
 * Without universals and cubes it is the VSIDS that Quaffle uses.
 */
import type { IntVector } from '../../../collections/int-vector.js';
import type { Literal, Variable } from '../../../formula/literal.js';
import { EXISTS, type Player } from '../../../formula/prefix.js';
import type { ConstraintForm } from './constraint-form.js';

/** The dead ends between two updates. The paper gives no figure. */
export const SCORE_PERIOD = 256;

export class LiteralScores {
  /** By literal. At first, the number of clauses that hold it. */
  readonly score: Int32Array;
  /** By literal: what it has earned since the last update. */
  private readonly earned: Int32Array;
  private readonly rank: Int32Array;
  private deadEnds = 0;

  constructor({
    variableCount,
    rank,
    constraints,
  }: Pick<ConstraintForm, 'variableCount' | 'rank' | 'constraints'>) {
    this.rank = rank;
    this.score = new Int32Array(2 * variableCount + 2);
    this.earned = new Int32Array(2 * variableCount + 2);
    for (const literal of constraints[EXISTS].literals) this.score[literal]++;
  }

  best(variable: Variable): Literal {
    return 2 * variable + (this.score[2 * variable + 1] > this.score[2 * variable] ? 1 : 0);
  }

  /** The better sign's score, less a fraction that puts lower numbers first among equals. */
  priority(variable: Variable): number {
    return this.score[this.best(variable)] - variable / this.score.length;
  }

  /** A learned constraint counts for its existential literals, and for the negations of its universal ones. */
  reward(constraint: IntVector, owner: Player): void {
    // A cube is stored as its negation.
    for (const literal of constraint.view()) this.earned[literal ^ ((this.rank[literal >> 1] ^ owner) & 1)]++;
  }

  /** Counts a dead end. True if the scores have changed: each is halved, and gains what it has earned. */
  update(): boolean {
    if (++this.deadEnds % SCORE_PERIOD !== 0) return false;
    const { score, earned } = this;
    for (let literal = 0; literal < score.length; literal++)
      score[literal] = (score[literal] >> 1) + earned[literal];
    earned.fill(0);
    return true;
  }
}
