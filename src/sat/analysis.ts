/** Explains conflicts: as a minimised first-UIP clause, or as the assumptions that are to blame. */
import { grown, IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import * as layout from './clause-arena.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';
import { Shrinking } from './shrinking.js';

const { GLUE, HEADER, LIVES, SIZE, VIVIFIED } = layout;

/** The variable was resolved on, is in the clause, or follows from the clause's literals. */
const COVERED = 1;
/** The variable is known not to follow from the clause's literals. */
const NEEDED = 2;
const MAX_MINIMISATION_DEPTH = 100;

export class Analysis {
  /** The latest learned clause: the literal that it asserts, then one of the highest level among the rest. */
  readonly learned = new IntVector();
  /** Its number of levels, all those of assumptions counting as one. */
  glue = 0;

  private marks = new Uint8Array(0);
  private readonly involved = new IntVector();
  private readonly probed = new IntVector();
  /** By level: how many literals the clause being learned has there. */
  private levelCounts = new Int32Array(0);
  private levelStamps = new Int32Array(0);
  private stamp = 0;
  private readonly usedLevels = new IntVector();
  private readonly shrinking: Shrinking;

  constructor(private readonly propagator: Propagator) {
    this.shrinking = new Shrinking(propagator, (variable) => this.isCovered(variable, 0));
  }

  /** Fills `learned` from a conflict at the current level, above 0, bumps its variables, and returns the level to go back to. */
  learn(conflict: number, assumptionLevels: number): number {
    const { propagator, learned, involved, probed, usedLevels } = this;
    if (propagator.variableCount >= this.marks.length)
      this.marks = grown(this.marks, propagator.variableCount + 1);
    if (propagator.level >= this.levelCounts.length) {
      this.levelCounts = grown(this.levelCounts, propagator.level + 1);
      this.levelStamps = grown(this.levelStamps, this.levelCounts.length);
    }
    this.resolveToFirstUip(conflict);
    this.minimise();
    if (learned.length > 2) this.shrinking.shrink(learned);

    let glue = 0;
    let assumed = 0;
    for (let i = 0; i < usedLevels.length; i++) {
      if (usedLevels.data[i] > assumptionLevels) glue++;
      else assumed = 1;
      this.levelCounts[usedLevels.data[i]] = 0;
    }
    usedLevels.clear();
    this.glue = Math.max(1, glue + assumed - 1);

    propagator.meter.ticks += 30 + 8 * involved.length + 3 * probed.length;
    propagator.order.bump(involved);
    this.unmark(involved);
    this.unmark(probed);
    return learned.length === 1 ? 0 : this.moveHighestToSecond();
  }

  /** The decisions from which the given literals of the trail follow. */
  decisionsBehind(literals: ArrayLike<Literal>): Literal[] {
    const { propagator, involved } = this;
    const { reasons, values } = propagator;
    const clauses = propagator.arena.data;
    this.marks = grown(this.marks, propagator.variableCount + 1);
    const decisions: Literal[] = [];
    for (let i = 0; i < literals.length; i++) this.involve(literals[i] >> 1);
    for (let next = 0; next < involved.length; next++) {
      const variable = involved.data[next];
      const reason = reasons[variable];
      if (reason === NO_CLAUSE) decisions.push(2 * variable + (values[2 * variable] < 0 ? 1 : 0));
      else if (reason < 0) this.involve(~reason >> 1);
      else for (let i = 1; i < clauses[reason + SIZE]; i++) this.involve(clauses[reason + HEADER + i] >> 1);
    }
    propagator.meter.ticks += 5 + 3 * involved.length;
    this.unmark(involved);
    return decisions;
  }

  private involve(variable: Variable): boolean {
    if (this.marks[variable] !== 0 || this.propagator.levels[variable] === 0) return false;
    this.marks[variable] = COVERED;
    this.involved.push(variable);
    return true;
  }

  private resolveToFirstUip(conflict: number): void {
    const { propagator, marks, learned, levelCounts } = this;
    const { trail, reasons, levels, level } = propagator;
    const clauses = propagator.arena.data;
    learned.length = 1;
    let position = propagator.assigned;
    let resolved = 0;
    let visited = 0;
    for (let reason = conflict; ; reason = reasons[trail[position] >> 1]) {
      if (reason < 0) this.addLiteral(~reason, level);
      else {
        const end = reason + HEADER + clauses[reason + SIZE];
        for (let i = reason + HEADER; i < end; i++) this.addLiteral(clauses[i], level);
        if (clauses[reason + GLUE] > 2) this.lowerGlue(reason);
        clauses[reason + LIVES] =
          (clauses[reason + LIVES] & VIVIFIED) | layout.livesFor(clauses[reason + GLUE]);
        visited += end - reason;
      }
      do position--;
      while (marks[trail[position] >> 1] === 0 || levels[trail[position] >> 1] !== level);
      if (++resolved === levelCounts[level]) break;
    }
    learned.data[0] = trail[position] ^ 1;
    propagator.meter.ticks += visited >> 1;
  }

  /** A clause in use may span fewer levels than when it was learned. */
  private lowerGlue(clause: number): void {
    const { levels } = this.propagator;
    const { levelStamps } = this;
    const { data } = this.propagator.arena;
    const stamp = (this.stamp = (this.stamp + 1) & 0x3fffffff);
    const old = data[clause + GLUE];
    let glue = -1;
    for (let i = clause + HEADER, end = i + data[clause + SIZE]; i < end && glue < old; i++) {
      const level = levels[data[i] >> 1];
      if (levelStamps[level] !== stamp) glue++;
      levelStamps[level] = stamp;
    }
    if (glue < old) data[clause + GLUE] = Math.max(1, glue);
  }

  private addLiteral(literal: Literal, conflictLevel: number): void {
    if (!this.involve(literal >> 1)) return;
    const level = this.propagator.levels[literal >> 1];
    if (this.levelCounts[level]++ === 0) this.usedLevels.push(level);
    if (level < conflictLevel) this.learned.push(literal);
  }

  /** Drops the literals that the others imply (Sörensson and Biere, "Minimizing Learned Clauses", 2009). */
  private minimise(): void {
    const { data, length } = this.learned;
    const { levels } = this.propagator;
    let kept = 1;
    for (let i = 1; i < length; i++) {
      const variable = data[i] >> 1;
      const alone = this.levelCounts[levels[variable]] === 1;
      if (alone || !this.hasCoveredReason(variable, 0)) data[kept++] = data[i];
    }
    this.learned.length = kept;
  }

  private hasCoveredReason(variable: Variable, depth: number): boolean {
    const reason = this.propagator.reasons[variable];
    if (reason <= 0) return reason < 0 && this.isCovered(~reason >> 1, depth);
    const clauses = this.propagator.arena.data;
    const end = reason + HEADER + clauses[reason + SIZE];
    for (let i = reason + HEADER + 1; i < end; i++) {
      if (this.marks[clauses[i] >> 1] !== COVERED && !this.isCovered(clauses[i] >> 1, depth)) return false;
    }
    return true;
  }

  private isCovered(variable: Variable, depth: number): boolean {
    if (this.marks[variable] !== 0) return this.marks[variable] === COVERED;
    const level = this.propagator.levels[variable];
    if (level === 0) return true;
    if (this.levelCounts[level] === 0 || depth === MAX_MINIMISATION_DEPTH) return false;
    const covered = this.hasCoveredReason(variable, depth + 1);
    this.marks[variable] = covered ? COVERED : NEEDED;
    this.probed.push(variable);
    return covered;
  }

  private moveHighestToSecond(): number {
    const { data, length } = this.learned;
    const { levels } = this.propagator;
    let highest = 1;
    for (let i = 2; i < length; i++) if (levels[data[i] >> 1] > levels[data[highest] >> 1]) highest = i;
    const literal = data[highest];
    data[highest] = data[1];
    data[1] = literal;
    return levels[literal >> 1];
  }

  private unmark(variables: IntVector): void {
    for (let i = 0; i < variables.length; i++) this.marks[variables.data[i]] = 0;
    variables.clear();
  }
}
