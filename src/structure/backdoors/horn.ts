/**
 * Decides a quantified Horn formula. The universal player needs to make at most one variable false. So the
 * formula is false if the least model with all universals true has a conflict, or if for some universal u a clause
 * with head u fires from that model's part to the left of u, by clauses that do not need u.
 */
import { IntLists } from '../../collections/int-lists.js';
import { IntVector } from '../../collections/int-vector.js';
import type { Formula } from '../../formula/formula.js';
import { negative, positive, type Variable } from '../../formula/literal.js';
import { findOccurrences, type Occurrences } from '../../formula/occurrences.js';
import { EXISTS, FORALL } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';

/** The clauses as rules under the least model in which all universals are true. */
export interface Rules {
  readonly occurrences: Occurrences;
  /** By clause: the variable of its positive literal, or 0. */
  readonly head: Int32Array;
  /** By clause: how many variables of its body the model lacks. */
  readonly missing: Int32Array;
  /** By existential: the clause that put it into the model, or -1. */
  readonly support: Int32Array;
}

/** Nothing if a clause without a head fires. */
export function* leastModel(formula: Formula, meter: Meter): Task<Rules | undefined> {
  const { starts, literals, player, clauseCount } = formula;
  const occurrences = findOccurrences(formula);
  const head = new Int32Array(clauseCount);
  const missing = new Int32Array(clauseCount);
  const fired = new IntVector();
  for (let clause = 0; clause < clauseCount; clause++) {
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      if ((literals[i] & 1) === 0) head[clause] = literals[i] >> 1;
      else if (player[literals[i] >> 1] === EXISTS) missing[clause]++;
    }
    if (missing[clause] === 0) fired.push(clause);
    if (meter.spend(1 + 2 * (starts[clause + 1] - starts[clause]))) yield;
  }
  const support = new Int32Array(player.length).fill(-1);
  while (fired.length > 0) {
    const clause = fired.pop();
    const variable = head[clause];
    if (variable === 0) return undefined;
    if (player[variable] === FORALL || support[variable] >= 0) continue;
    support[variable] = clause;
    const [start, end] = [occurrences.starts[negative(variable)], occurrences.starts[negative(variable) + 1]];
    for (let i = start; i < end; i++)
      if (--missing[occurrences.clauses[i]] === 0) fired.push(occurrences.clauses[i]);
    if (meter.spend(2 + end - start)) yield;
  }
  return { occurrences, head, missing, support };
}

/**
 * Derives a universal from its clauses backwards. A clause waits for one variable of its body at a time, so
 * only what the goal needs is visited. Marks hold the goal's variable, and need no clearing between goals.
 */
class Derivation {
  private goal = 0;
  private readonly wantedFor: Int32Array;
  private readonly derivedFor: Int32Array;
  private readonly bannedFor: Int32Array;
  /** By clause: the place in it of the variable that it waits for. */
  private readonly cursor: Int32Array;
  private readonly waiting: IntLists;
  private readonly ready = new IntVector();

  constructor(
    private readonly formula: Formula,
    private readonly rules: Rules,
    private readonly meter: Meter,
  ) {
    this.wantedFor = new Int32Array(formula.variableCount + 1);
    this.derivedFor = new Int32Array(formula.variableCount + 1);
    this.bannedFor = new Int32Array(formula.clauseCount);
    this.cursor = new Int32Array(formula.clauseCount);
    this.waiting = new IntLists(formula.variableCount + 1);
  }

  *derives(goal: Variable): Task<boolean> {
    const { starts, clauses } = this.rules.occurrences;
    this.goal = goal;
    for (let i = starts[negative(goal)]; i < starts[negative(goal) + 1]; i++)
      this.bannedFor[clauses[i]] = goal;
    this.want(goal);
    while (this.ready.length > 0 && this.derivedFor[goal] !== goal) {
      if (this.meter.spend(this.resume(this.ready.pop()))) yield;
    }
    return this.derivedFor[goal] === goal;
  }

  private want(variable: Variable): void {
    const { starts, clauses } = this.rules.occurrences;
    this.wantedFor[variable] = this.goal;
    this.waiting.size[variable] = 0;
    const [start, end] = [starts[positive(variable)], starts[positive(variable) + 1]];
    for (let i = start; i < end; i++) {
      const clause = clauses[i];
      if (this.rules.missing[clause] > 0 || this.bannedFor[clause] === this.goal) continue;
      this.cursor[clause] = this.formula.starts[clause];
      this.ready.push(clause);
    }
    this.meter.ticks += 1 + end - start;
  }

  /** Moves a clause on to the next variable that it must wait for, or fires it. Returns the ticks it took. */
  private resume(clause: number): number {
    const { goal, derivedFor } = this;
    const { starts, literals, player } = this.formula;
    const head = this.rules.head[clause];
    if (derivedFor[head] === goal) return 1;
    const from = this.cursor[clause];
    for (let i = from; i < starts[clause + 1]; i++) {
      const variable = literals[i] >> 1;
      const holds = variable < goal || player[variable] === FORALL || derivedFor[variable] === goal;
      if (holds || variable === head) continue;
      if (this.wantedFor[variable] !== goal) this.want(variable);
      this.cursor[clause] = i;
      this.waiting.push(variable, clause);
      return 2 + i - from;
    }
    derivedFor[head] = goal;
    this.ready.pushAll(this.waiting.view(head));
    return 5 + starts[clause + 1] - from;
  }
}

/** A universal that wins by being the only false one, or 0. */
export function* findFatalUniversal(formula: Formula, rules: Rules, meter: Meter): Task<Variable> {
  const derivation = new Derivation(formula, rules, meter);
  for (let variable = 1; variable <= formula.variableCount; variable++) {
    if (formula.player[variable] === FORALL && (yield* derivation.derives(variable))) return variable;
    if (meter.spend(5)) yield;
  }
  return 0;
}

export function* solveHorn(formula: Formula, meter: Meter): Task<boolean> {
  const rules = yield* leastModel(formula, meter);
  return rules !== undefined && (yield* findFatalUniversal(formula, rules, meter)) === 0;
}
