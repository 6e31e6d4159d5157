/** The incremental SAT solver, as passes, engines and checkers see it. */
import { grown, IntVector } from '../collections/int-vector.js';
import { Random } from '../collections/random.js';
import { sortRange } from '../collections/sort.js';
import {
  FALSE,
  isNegative,
  type Literal,
  negate,
  positive,
  type Variable,
  variableOf,
} from '../formula/literal.js';
import type { Meter, Task } from '../work/task.js';
import { Candidate } from './candidate.js';
import { GIVEN } from './clause-arena.js';
import { ELIMINATED, Eliminated } from './eliminated.js';
import type { LratLog } from './lrat-log.js';
import { NO_CLAUSE, Propagator } from './propagator.js';
import { Search } from './search.js';

const NOT_FALSE = 2 ** 30 - 1;

const FIRST_ROUND_CONFLICTS = 2000;
const LONGEST_JUMP = 100;
/** With a seed, this share of the variables is tried true first. A few are enough to send the search elsewhere. */
const SHARE_FLIPPED = 1 / 16;

export interface SatOptions {
  /**
   * Mend the last model rather than decide every variable anew. Models then change only where they must, and
   * easy calls are cheaper, for a second copy of the clauses.
   */
  readonly repairsModels?: boolean;
  /** Makes the log that gets the reasons for all that is learned. */
  readonly log?: (state: Propagator) => LratLog;
  /** The conflicts before the first round of inprocessing. Later rounds come more rarely. */
  readonly pace?: number;
  /** Where a conflict would take back more levels, it takes back one. */
  readonly longestJump?: number;
  /** Any but 0 varies the first values that the search tries. */
  readonly seed?: number;
}

/** Clauses and assumptions may hold the constants, repeated literals, and variables not yet declared. */
export class SatSolver {
  private readonly propagator: Propagator;
  private readonly search: Search;
  private readonly candidate: Candidate | undefined;
  private readonly log: LratLog | undefined;
  private readonly eliminated: Eliminated;
  private readonly random: Random | undefined;
  private readonly clause = new IntVector();
  private model = new Int8Array(0);
  private calls = 0;

  constructor(
    private readonly meter: Meter,
    {
      repairsModels = false,
      log,
      pace = FIRST_ROUND_CONFLICTS,
      longestJump = LONGEST_JUMP,
      seed = 0,
    }: SatOptions = {},
  ) {
    this.propagator = new Propagator(meter);
    this.candidate = repairsModels ? new Candidate(this.propagator) : undefined;
    this.log = log?.(this.propagator);
    this.eliminated = new Eliminated(meter);
    // The log reads the facts off the start of the trail, so it needs every jump in full.
    const jump = log ? Infinity : longestJump;
    this.search = new Search(this.propagator, this.candidate, this.log, this.eliminated, pace, jump);
    this.random = seed === 0 ? undefined : new Random(seed);
    meter.ticks += 500;
  }

  get variableCount(): number {
    return this.propagator.variableCount;
  }

  get conflicts(): number {
    return this.search.conflicts;
  }

  newVariable(): Variable {
    this.ensureVariables(this.variableCount + 1);
    return this.variableCount;
  }

  ensureVariables(count: number): void {
    if (count <= this.variableCount) return;
    this.meter.ticks += 4 * (count - this.variableCount);
    this.search.round = undefined;
    const first = this.variableCount + 1;
    this.propagator.ensureVariables(count);
    for (let variable = first; this.random && variable <= count; variable++)
      if (this.random.chance(SHARE_FLIPPED)) this.setPhase(positive(variable));
  }

  /** Counts its work on the meter, so a loop that adds many clauses only has to ask `meter.due`. */
  addClause(literals: ArrayLike<Literal>): void {
    this.search.round = undefined;
    if (this.propagator.eliminatedCount > 0) this.restore(literals);
    this.add(literals);
  }

  /**
   * Whether the clauses have a model in which the assumptions hold. A call may be abandoned at any pause.
   * Calls are cheapest when the assumptions that change come last.
   */
  *solve(assumptions: ArrayLike<Literal> = []): Task<boolean> {
    const call = ++this.calls;
    if (this.propagator.eliminatedCount > 0) this.restore(assumptions);
    this.search.begin(assumptions);
    for (;;) {
      const result = this.search.run();
      if (result) this.saveModel();
      if (result !== undefined) return result;
      yield;
      if (call !== this.calls) throw new Error('a SAT call was resumed after a later one had begun');
    }
  }

  /** The literal's value in the latest model, which lasts until the next. Newer variables are false in it. */
  modelValue(literal: Literal): boolean {
    const positive = literal & ~1;
    if (positive >= this.model.length) return isNegative(literal);
    if (this.model[positive] === ELIMINATED) this.eliminated.finishModel();
    return this.model[positive] > 0 !== isNegative(literal);
  }

  /** After a false result: some of the assumptions that cannot hold together. */
  failedAssumptions(): Literal[] {
    return this.search.failed;
  }

  /** Right after a false result: learns that the failed assumptions cannot hold together. */
  keepFailure(): void {
    const clause = this.search.failed.map(negate);
    const last = clause.at(-1);
    // Otherwise no clause has refuted the last assumption: a fact did, or another assumption.
    if (last === undefined || this.isFact(last) || clause.includes(negate(last))) return;
    this.log?.onImplied(clause);
    this.addClause(clause);
  }

  /** Makes the next decision on this variable try the literal. Search then remembers values as usual. */
  setPhase(literal: Literal): void {
    const { propagator } = this;
    this.ensureVariables(variableOf(literal));
    if (propagator.values[literal] < 0) this.search.dropDecisions();
    propagator.phases[variableOf(literal)] = isNegative(literal) ? 0 : 1;
    this.candidate?.prefer(literal);
  }

  /** Whether the literal has been found to hold in every model. */
  isFact(literal: Literal): boolean {
    const { values, levels } = this.propagator;
    return literal < values.length && values[literal] === 1 && levels[variableOf(literal)] === 0;
  }

  private add(literals: ArrayLike<Literal>): void {
    const { propagator, clause } = this;
    this.meter.ticks += 10 + 2 * literals.length;
    const isNeeded = this.normalise(literals);
    this.log?.onAdd(literals, isNeeded ? clause : undefined);
    if (!isNeeded) return;
    if (clause.length === 0) propagator.contradictory = true;
    else if (clause.length > 1) {
      this.candidate?.addClause(clause);
      this.attachUnderTrail();
    } else {
      propagator.backtrack(0);
      propagator.assign(clause.data[0], NO_CLAUSE);
    }
  }

  /** Brings back the eliminated variables among the literals, and those that their clauses name. */
  private restore(literals: ArrayLike<Literal>): void {
    const { propagator } = this;
    const restored: Variable[] = [];
    const note = (clause: ArrayLike<Literal>): void => {
      for (let i = 0; i < clause.length; i++) {
        if (clause[i] >= propagator.values.length || propagator.values[clause[i]] !== ELIMINATED) continue;
        propagator.restore(variableOf(clause[i]));
        restored.push(variableOf(clause[i]));
      }
    };
    note(literals);
    for (const variable of restored) {
      this.eliminated.release(variable, (clause, number) => {
        note(clause);
        this.log?.onRestore(number);
        this.add(clause);
      });
    }
  }

  private saveModel(): void {
    this.candidate?.followTrail();
    const { values } = this.candidate ?? this.propagator;
    this.model = grown(this.model, values.length);
    this.model.set(values);
    if (this.propagator.eliminatedCount > 0) this.eliminated.unfinished = this.model;
    this.meter.ticks += values.length >> 7;
  }

  /** Copies the literals to `clause`, without repeats and refuted ones. False if the clause always holds. */
  private normalise(literals: ArrayLike<Literal>): boolean {
    const { clause } = this;
    clause.clear();
    clause.pushAll(literals);
    const { data, length } = clause;
    sortRange(data, 0, length);
    if (length > 0) this.ensureVariables(variableOf(data[length - 1]));
    const { values, levels } = this.propagator;
    let kept = 0;
    for (let i = 0, previous = FALSE; i < length; previous = data[i++]) {
      const literal = data[i];
      if (literal === (previous ^ 1)) return false;
      if (values[literal] === 0 || levels[literal >> 1] > 0) {
        if (literal !== previous) data[kept++] = literal;
      } else if (values[literal] > 0) return false;
    }
    clause.length = kept;
    return true;
  }

  /** Watches `clause`, and takes back only as much of the trail as it would have changed. */
  private attachUnderTrail(): void {
    const { propagator, clause } = this;
    const firstLevel = this.chooseWatch(0);
    const secondLevel = this.chooseWatch(1);
    const reason = propagator.attach(clause, GIVEN);
    const first = clause.data[0];
    if (secondLevel === NOT_FALSE) return;
    if (propagator.values[first] > 0 && propagator.levels[first >> 1] <= secondLevel) return;
    if (firstLevel === secondLevel) propagator.backtrack(secondLevel - 1);
    else {
      propagator.backtrack(secondLevel);
      propagator.assign(first, reason);
    }
  }

  /** Moves to `index` the literal from there on that is falsified last or never, and returns that level. */
  private chooseWatch(index: number): number {
    const { values, levels } = this.propagator;
    const { data, length } = this.clause;
    let best = index;
    let bestLevel = -1;
    for (let i = index; i < length && bestLevel !== NOT_FALSE; i++) {
      const level = values[data[i]] < 0 ? levels[data[i] >> 1] : NOT_FALSE;
      if (level <= bestLevel) continue;
      best = i;
      bestLevel = level;
    }
    const literal = data[best];
    data[best] = data[index];
    data[index] = literal;
    return bestLevel;
  }
}
