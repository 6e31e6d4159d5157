/**
 * Shortens clauses by assuming the opposite of one literal after another, until propagation settles the rest
 * (Luo, Li, Xiao, Manyà and Lü, "An Effective Learnt Clause Minimization Approach for CDCL SAT Solvers", 2017).
 */
import { IntVector } from '../collections/int-vector.js';
import type { Literal } from '../formula/literal.js';
import type { Analysis } from './analysis.js';
import * as layout from './clause-arena.js';
import type { LratLog } from './lrat-log.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';

const { FIRST_CLAUSE, GARBAGE, GIVEN, GLUE, HEADER, LIVES, SIZE, VIVIFIED } = layout;

const HIGHEST_GLUE = 6;
const LONGEST_CLAUSE = 100;

/** One round. It starts at level 0, and is back there at each pause, so it may be abandoned. */
export class Vivification {
  /** The clauses left to try, last first. Each is its literals, their number, and its offset in the arena. */
  private readonly agenda = new IntVector();
  private readonly needless = new IntVector();
  private readonly shorter = new IntVector();

  constructor(
    private readonly propagator: Propagator,
    private readonly analysis: Analysis,
    private readonly log: LratLog | undefined,
    private readonly endAt: number,
    learned: boolean,
  ) {
    this.plan(learned);
  }

  /** True once the round is over, when the needless clauses are garbage. */
  run(): boolean {
    const { propagator, agenda, needless } = this;
    const { meter } = propagator;
    const phases = propagator.phases.slice();
    const isOver = (): boolean =>
      agenda.length === 0 || meter.ticks >= this.endAt || propagator.contradictory;
    do if (!isOver()) this.vivifyNext();
    while (!isOver() && !meter.due);
    propagator.backtrack(0);
    propagator.phases.set(phases);
    meter.ticks += phases.length >> 5;
    if (!isOver()) return false;
    for (let i = 0; i < needless.length; i++) propagator.arena.data[needless.data[i] + GLUE] = GARBAGE;
    return true;
  }

  /** Frequent literals go first, and clauses that begin alike follow each other, so they share their decisions. */
  private plan(learned: boolean): void {
    const { arena, values, meter } = this.propagator;
    const { data } = arena;
    const counts = new Int32Array(values.length);
    const chosen: number[] = [];
    // A round could not try more.
    const most = (this.endAt - meter.ticks) >> 8;
    for (let clause = FIRST_CLAUSE; clause < arena.length; clause += HEADER + data[clause + SIZE]) {
      const glue = data[clause + GLUE];
      if (learned ? glue === GIVEN || glue > HIGHEST_GLUE : glue !== GIVEN) continue;
      if (data[clause + LIVES] & VIVIFIED || data[clause + SIZE] > LONGEST_CLAUSE) continue;
      if (chosen.push(clause) > most) break;
      for (let i = 0; i < data[clause + SIZE]; i++) counts[data[clause + HEADER + i]]++;
    }
    const order = (a: Literal, b: Literal): number => counts[b] - counts[a] || a - b;
    const entries = chosen.map((clause) => {
      const entry: number[] = [];
      for (let i = 0; i < data[clause + SIZE]; i++) entry.push(data[clause + HEADER + i]);
      entry.sort(order).push(entry.length, clause);
      return entry;
    });
    entries.sort((a, b) => order(b[0], a[0]) || order(b[1], a[1]) || order(b[2], a[2]));
    for (const entry of entries) this.agenda.pushAll(entry);
    meter.ticks += (arena.length >> 2) + 6 * this.agenda.length;
  }

  private vivifyNext(): void {
    const { propagator, agenda } = this;
    const { values, levels, trail, levelEnds } = propagator;
    const clause = agenda.pop();
    const size = agenda.pop();
    agenda.length -= size;
    propagator.arena.data[clause + LIVES] |= VIVIFIED;
    propagator.meter.ticks += 10 + size;
    let level = 0;
    for (let i = agenda.length; i < agenda.length + size; i++) {
      const literal = agenda.data[i];
      const isKnown = values[literal] !== 0 && levels[literal >> 1] <= level;
      if (isKnown && values[literal] > 0) return this.onTrue(clause, literal);
      if (isKnown) continue;
      if (level++ < propagator.level && trail[levelEnds.data[level - 1]] === (literal ^ 1)) continue;
      propagator.backtrack(level - 1);
      propagator.openLevel();
      propagator.assign(literal ^ 1, NO_CLAUSE);
      const conflict = propagator.propagateAll();
      if (conflict !== NO_CLAUSE) return this.onConflict(clause, conflict);
    }
  }

  private onTrue(clause: number, literal: Literal): void {
    const { propagator } = this;
    if (propagator.levels[literal >> 1] === 0) return;
    const shorter = this.analysis.decisionsBehind([literal]).map((decision) => decision ^ 1);
    if (shorter.push(literal) === propagator.arena.data[clause + SIZE]) {
      const isImplied = propagator.reasons[literal >> 1] !== clause;
      if (isImplied && propagator.arena.data[clause + GLUE] > 2) this.needless.push(clause);
      return;
    }
    this.take(shorter);
    this.log?.onShorten(this.shorter);
    this.replace(clause);
  }

  private onConflict(clause: number, conflict: number): void {
    const { propagator } = this;
    const { data } = propagator.arena;
    const falsified = data.subarray(conflict + HEADER, conflict + HEADER + data[conflict + SIZE]);
    const shorter = this.analysis.decisionsBehind(falsified).map((decision) => decision ^ 1);
    if (shorter.length === data[clause + SIZE]) return propagator.backtrack(propagator.level - 1);
    this.take(shorter);
    this.log?.onLearn(conflict, this.shorter);
    this.replace(clause);
  }

  private take(literals: readonly Literal[]): void {
    this.shorter.clear();
    this.shorter.pushAll(literals);
  }

  private replace(clause: number): void {
    const { propagator, shorter } = this;
    this.needless.push(clause);
    propagator.backtrack(0);
    if (shorter.length > 1) {
      const stored = propagator.attach(
        shorter,
        Math.min(propagator.arena.data[clause + GLUE], shorter.length - 1),
      );
      if (stored > 0) propagator.arena.data[stored + LIVES] |= VIVIFIED;
      return;
    }
    propagator.assign(shorter.data[0], NO_CLAUSE);
    const conflict = propagator.propagateAll();
    if (conflict === NO_CLAUSE) return;
    this.log?.onContradiction(conflict);
    propagator.contradictory = true;
  }
}
