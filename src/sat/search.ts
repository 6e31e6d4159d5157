/**
 * The loop of conflict-driven clause learning. Assumption `i` is the decision of level `i + 1`, and the
 * trail outlives a call, so the next one pays only for what differs.
 */
import { grown, IntVector } from '../collections/int-vector.js';
import { type Literal, literalOf } from '../formula/literal.js';
import type { Task } from '../work/task.js';
import { Analysis } from './analysis.js';
import type { Candidate } from './candidate.js';
import { collectGarbage, forgetIdleClauses, forgetSatisfiedClauses } from './clean-up.js';
import type { Eliminated } from './eliminated.js';
import { Inprocessing } from './inprocessing.js';
import type { LratLog } from './lrat-log.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';
import { Restarts } from './restarts.js';

/** Short, since a watch costs more here than in native code. It grows with the root of the count. */
const CLEAN_UP_INTERVAL = 100;
/** A clean-up visits the whole store, so this many words put it off by one more conflict. */
const WORDS_PER_CONFLICT = 400;
const FIRST_MODE_CONFLICTS = 500;
/** How many times longer than a focused spell the next stable one lasts. */
const STABLE_FACTOR = 4;
/** Satisfied clauses are swept once search has cost this many ticks for each word of the clause store. */
const SWEEP_PATIENCE = 30;
/** After this many conflicts, a call stops repairing the candidate and decides every variable. */
const REPAIR_CONFLICTS = 20;

export class Search {
  conflicts = 0;
  /** After a false result: the assumptions to blame. */
  failed: Literal[] = [];

  private readonly inprocessing: Inprocessing;
  /** The round of inprocessing that is under way. Any change to the clauses must drop it. */
  round: Task<void> | undefined = undefined;

  private readonly assumptions = new IntVector();
  private readonly analysis: Analysis;
  private readonly restarts = new Restarts();
  private rounds = 0;
  private roundAt: number;
  /** The ticks of search since the last round. */
  private earned = 0;
  private cleanUps = 0;
  private cleanUpAt = 10 * CLEAN_UP_INTERVAL;
  private sweptFacts = 0;
  private sweptAt = 0;
  private modeSwitches = 0;
  private switchAt = 0;
  private repairUntil = 0;
  /** By variable: its literal in the longest trail without a conflict, which the stable mode steers towards. */
  private targets = new Int32Array(0);
  private targetLength = 0;

  constructor(
    private readonly propagator: Propagator,
    private readonly candidate: Candidate | undefined,
    private readonly log: LratLog | undefined,
    eliminated: Eliminated,
    private readonly pace: number,
    private readonly longestJump: number,
  ) {
    this.analysis = new Analysis(propagator);
    this.inprocessing = new Inprocessing(propagator, this.analysis, log, candidate ? undefined : eliminated);
    this.roundAt = pace;
  }

  /** Starts a call. Keeps the levels of the assumptions that it shares with the last, or all if none differs. */
  begin(given: ArrayLike<Literal>): void {
    const { assumptions, propagator } = this;
    const common = Math.min(given.length, assumptions.length);
    let shared = 0;
    while (shared < common && assumptions.data[shared] === given[shared]) shared++;
    if (shared < given.length || shared < assumptions.length) propagator.backtrack(shared);
    assumptions.length = shared;
    for (let i = shared; i < given.length; i++) {
      propagator.ensureVariables(given[i] >> 1);
      propagator.isFrozen[given[i] >> 1] = 1;
      assumptions.push(given[i]);
    }
    this.round = undefined;
    propagator.meter.ticks += 40 + given.length;
    propagator.order.setStable(false);
    this.repairUntil = this.conflicts + REPAIR_CONFLICTS;
    this.modeSwitches = 0;
    this.switchAt = this.conflicts + FIRST_MODE_CONFLICTS;
  }

  dropDecisions(): void {
    this.propagator.backtrack(this.assumptions.length);
  }

  /** Whether the clauses have a model under the assumptions; nothing if it pauses first. */
  run(): boolean | undefined {
    const { arena, variableCount, meter } = this.propagator;
    if (
      this.conflicts >= this.roundAt &&
      this.earned > (this.pace / 40) * (arena.length + 8 * variableCount)
    ) {
      this.round = this.inprocessing.run(this.earned);
      this.roundAt = this.conflicts + this.pace * ++this.rounds;
      this.earned = 0;
    }
    if (this.round && !this.round.next().done) return undefined;
    this.round = undefined;
    const before = meter.ticks;
    const result = this.search(this.conflicts + this.pace);
    this.earned += meter.ticks - before;
    return result;
  }

  private search(mostConflicts: number): boolean | undefined {
    const { propagator } = this;
    while (!propagator.contradictory) {
      const conflict = propagator.propagate();
      if (conflict !== NO_CLAUSE) this.learnFrom(conflict);
      else if (propagator.isPropagated) {
        const result = this.advance();
        if (result !== undefined) return result;
      }
      if (propagator.meter.due || this.conflicts >= mostConflicts) return undefined;
    }
    this.failed = [];
    return false;
  }

  /** Takes the next step from a trail that is propagated without a conflict. Returns the result, if that ends the call. */
  private advance(): boolean | undefined {
    const { propagator, assumptions, candidate } = this;
    if (this.isSweepDue()) this.sweep();
    else if (this.conflicts >= this.cleanUpAt) this.cleanUp();
    else if (propagator.level < assumptions.length) {
      if (!this.assume(assumptions.data[propagator.level])) return false;
    } else if (propagator.assigned + propagator.eliminatedCount === propagator.variableCount) return true;
    else if (candidate && this.conflicts < this.repairUntil) return this.repair(candidate);
    else if (this.conflicts >= this.switchAt) this.switchMode();
    else if (this.restarts.isDue(propagator.order.stable)) this.restart();
    else this.decide();
    return undefined;
  }

  private assume(literal: Literal): boolean {
    const { propagator } = this;
    if (propagator.values[literal] < 0) {
      this.failed = this.analysis.decisionsBehind([literal ^ 1]);
      this.failed.push(literal);
      return false;
    }
    propagator.meter.ticks += 2;
    propagator.openLevel();
    if (propagator.values[literal] === 0) propagator.assign(literal, NO_CLAUSE);
    return true;
  }

  /** True if nothing is left to repair. */
  private repair(candidate: Candidate): true | undefined {
    const { propagator } = this;
    const literal = candidate.nextRepair();
    if (literal === 0) return true;
    propagator.meter.ticks += 10;
    propagator.openLevel();
    propagator.assign(literal, NO_CLAUSE);
    return undefined;
  }

  private decide(): void {
    const { propagator, targets } = this;
    const { order } = propagator;
    const variable = order.next(propagator.values);
    const target = order.stable && variable < targets.length ? targets[variable] : 0;
    propagator.meter.ticks += order.stable ? 15 : 3;
    propagator.openLevel();
    propagator.assign(target || literalOf(variable, propagator.phases[variable] === 1), NO_CLAUSE);
  }

  private learnFrom(conflict: number): void {
    const { propagator, analysis } = this;
    propagator.backtrack(propagator.levelOf(conflict, 0));
    if (propagator.level === 0) {
      this.log?.onContradiction(conflict);
      propagator.contradictory = true;
      return;
    }
    this.conflicts++;
    if (propagator.order.stable) this.updateTargets();
    const level = analysis.learn(conflict, this.assumptions.length);
    const { learned, glue } = analysis;
    this.log?.onLearn(conflict, learned);
    // A long jump would throw away decisions that come straight back (Nadel and Ryvchin, "Chronological Backtracking", 2018).
    propagator.backtrack(propagator.level - level > this.longestJump ? propagator.level - 1 : level);
    const reason = learned.length === 1 ? NO_CLAUSE : propagator.attach(learned, glue);
    propagator.assign(learned.data[0], reason, level);
    this.restarts.onConflict(glue);
  }

  /** See Biere and Fleury, "Chasing Target Phases", 2020. */
  private updateTargets(): void {
    const { trail, levelEnds, variableCount } = this.propagator;
    const length = levelEnds.last();
    if (length <= this.targetLength) return;
    this.targetLength = length;
    const targets = (this.targets = grown(this.targets, variableCount + 1));
    for (let i = 0; i < length; i++) targets[trail[i] >> 1] = trail[i];
  }

  /** Keeps the decisions that would be made again at once (van der Tak, Ramos and Heule, 2011). */
  private restart(): void {
    const { propagator } = this;
    const { order, trail, levelEnds } = propagator;
    const rank = order.rank(order.next(propagator.values));
    let level = this.assumptions.length;
    while (level < propagator.level && order.rank(trail[levelEnds.data[level]] >> 1) > rank) level++;
    propagator.backtrack(level);
    this.restarts.onRestart(order.stable);
    this.targetLength = 0;
  }

  private switchMode(): void {
    const { order } = this.propagator;
    this.dropDecisions();
    order.setStable(!order.stable);
    this.targets.fill(0);
    this.targetLength = 0;
    const spell = FIRST_MODE_CONFLICTS * (1 + (++this.modeSwitches >> 1)) ** 2;
    this.switchAt = this.conflicts + (order.stable ? STABLE_FACTOR * spell : spell);
  }

  private cleanUp(): void {
    forgetIdleClauses(this.propagator);
    this.log?.onCollect();
    collectGarbage(this.propagator);
    const delay = this.propagator.arena.length / WORDS_PER_CONFLICT;
    this.cleanUpAt = this.conflicts + Math.round(CLEAN_UP_INTERVAL * Math.sqrt(++this.cleanUps) + delay);
  }

  private isSweepDue(): boolean {
    const { level, assigned, meter, arena, variableCount } = this.propagator;
    if (level > 0 || assigned === this.sweptFacts) return false;
    return meter.ticks - this.sweptAt > SWEEP_PATIENCE * (arena.length + variableCount);
  }

  private sweep(): void {
    const { propagator } = this;
    this.log?.settleFacts();
    forgetSatisfiedClauses(propagator);
    this.log?.onCollect();
    collectGarbage(propagator);
    this.sweptFacts = propagator.assigned;
    this.sweptAt = propagator.meter.ticks;
  }
}
