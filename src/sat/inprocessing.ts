/** Simplifies the clauses now and then during long searches, within a share of the search's own work. */
import { IntVector } from '../collections/int-vector.js';
import { sweep, type Task } from '../work/task.js';
import type { Analysis } from './analysis.js';
import { BINARY, FIRST_CLAUSE, GARBAGE, GIVEN, GLUE, HEADER, SIZE } from './clause-arena.js';
import * as pooled from './clause-pool.js';
import { collectGarbage, forgetSatisfiedClauses } from './clean-up.js';
import { ELIMINATED, type Eliminated } from './eliminated.js';
import { Elimination } from './elimination.js';
import type { LratLog } from './lrat-log.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';
import { Vivification } from './vivification.js';

/** Shares of the search's work. */
const FOR_LEARNED_CLAUSES = 0.2;
const FOR_GIVEN_CLAUSES = 0.03;
const FOR_ELIMINATION = 0.3;
/** What a round of elimination takes for each word of the clauses, in the common case. */
const ELIMINATION_TICKS = 20;
const MOST_SLACK = 8;

export class Inprocessing {
  private eliminations = 0;
  private eliminationCredit = 0;
  private slack = 0;
  private readonly clause = new IntVector();

  constructor(
    private readonly propagator: Propagator,
    private readonly analysis: Analysis,
    private readonly log: LratLog | undefined,
    private readonly eliminated: Eliminated | undefined,
  ) {}

  /** One round, which so many ticks of search have earned. It may be abandoned at any pause. */
  *run(earned: number): Task<void> {
    const { propagator } = this;
    const { meter } = propagator;
    propagator.backtrack(0);
    this.eliminationCredit += FOR_ELIMINATION * earned;
    const cost = ELIMINATION_TICKS * (propagator.arena.length + 8 * propagator.variableCount);
    if (this.eliminated && this.eliminationCredit >= cost * this.eliminations && this.tidy()) {
      const budget = this.eliminationCredit + 5 * cost;
      this.eliminationCredit = 0;
      this.eliminations++;
      yield* this.eliminate(budget);
    }
    for (const learned of [true, false]) {
      if (!this.tidy()) return;
      const endAt = meter.ticks + (learned ? FOR_LEARNED_CLAUSES : FOR_GIVEN_CLAUSES) * earned;
      const vivification = new Vivification(propagator, this.analysis, this.log, endAt, learned);
      while (!vivification.run()) yield;
    }
    this.tidy();
  }

  /** Propagates the facts and collects the garbage. False on a contradiction. */
  private tidy(): boolean {
    const { propagator, log } = this;
    if (propagator.contradictory) return false;
    const conflict = propagator.propagateAll();
    if (conflict !== NO_CLAUSE) {
      log?.onContradiction(conflict);
      propagator.contradictory = true;
      return false;
    }
    log?.settleFacts();
    forgetSatisfiedClauses(propagator);
    log?.onCollect();
    collectGarbage(propagator);
    return true;
  }

  /** It works on a copy, and the solver's clauses change only at the end, in one step. */
  private *eliminate(budget: number): Task<void> {
    const { propagator } = this;
    const { meter, variableCount, arena } = propagator;
    const pool = new pooled.ClausePool(variableCount, meter, this.log);
    yield* sweep(2 * variableCount, meter, (index) => this.copyBinaries(index + 2, pool));
    for (let clause = FIRST_CLAUSE; clause < arena.length; clause += HEADER + arena.data[clause + SIZE]) {
      if (arena.data[clause + GLUE] === GIVEN) this.copyClause(clause, pool);
      if (meter.due) yield;
    }
    const elimination = new Elimination(pool, propagator.isFrozen, this.slack, meter);
    const endAt = meter.ticks + budget;
    while (!elimination.run(endAt)) yield;
    if (meter.ticks < endAt) this.slack = Math.min(MOST_SLACK, Math.max(2, 2 * this.slack));
    if (pool.hasEmptyClause) propagator.contradictory = true;
    else this.adopt(pool, elimination.eliminated);
  }

  /** Learned binary clauses count as given, since nothing tells them apart. */
  private copyBinaries(literal: number, pool: pooled.ClausePool): number {
    const { watches, values } = this.propagator;
    const { clause } = this;
    const start = watches.start[literal];
    for (let i = start; values[literal] === 0 && i < start + watches.size[literal]; i += 2) {
      const other = watches.data[i];
      if (watches.data[i + 1] !== BINARY || other < literal || values[other] !== 0) continue;
      clause.clear();
      clause.push(literal);
      clause.push(other);
      pool.add(clause, this.log?.numberOfPair(literal, other) ?? 0);
    }
    return 2 + (watches.size[literal] >> 1);
  }

  private copyClause(source: number, pool: pooled.ClausePool): void {
    const { arena, values } = this.propagator;
    const { clause } = this;
    clause.clear();
    for (let i = source + HEADER, end = i + arena.data[source + SIZE]; i < end; i++)
      if (values[arena.data[i]] === 0) clause.push(arena.data[i]);
    pool.add(clause, this.log?.onCopy(source, clause) ?? 0);
  }

  /** Puts the pool in place of the given clauses, and drops the learned ones that name an eliminated variable. */
  private adopt(pool: pooled.ClausePool, eliminated: Eliminated): void {
    const { propagator, log, clause } = this;
    const { arena, values, watches } = propagator;
    this.eliminated!.append(eliminated, (variable) => propagator.setAside(variable));
    for (let at = FIRST_CLAUSE, end; at < arena.length; at = end) {
      end = at + HEADER + arena.data[at + SIZE];
      let i = at + HEADER;
      while (i < end && values[arena.data[i]] !== ELIMINATED) i++;
      if (arena.data[at + GLUE] === GIVEN) log?.keepNumber(at);
      if (i < end || arena.data[at + GLUE] === GIVEN) arena.data[at + GLUE] = GARBAGE;
    }
    log?.forget(pool.dropped);
    log?.onCollect();
    collectGarbage(propagator, true);

    const { data, length } = pool.clauses;
    for (let at = 0, end; at < length; at = end) {
      end = at + pooled.HEADER + data[at + pooled.SIZE];
      if (data[at + pooled.NUMBER] === pooled.REMOVED) continue;
      clause.clear();
      for (let i = at + pooled.HEADER; i < end; i++) clause.push(data[i]);
      log?.file(clause, data[at + pooled.NUMBER]);
      if (clause.length > 1) propagator.attach(clause, GIVEN);
      else propagator.assign(clause.data[0], NO_CLAUSE);
    }
    propagator.meter.ticks += 2 * length + watches.size.length;
  }
}
