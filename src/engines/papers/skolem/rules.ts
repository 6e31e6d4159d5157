/** The symbolic rules. Each acts on all ground copies at once: a literal is a unit, or pure, for a set of them. */
import type { Edge } from '../../../diagrams/node-table.js';
import {
  FALSE,
  type Literal,
  negate,
  negative,
  positive,
  TRUE,
  type Variable,
} from '../../../formula/literal.js';
import { type Task, within } from '../../../work/task.js';
import type { SymbolicClause } from './index-sets.js';
import { pairsOf, resolutionOrder, unitPriority } from './orders.js';
import { joined, type SymbolicFormula } from './symbolic-formula.js';

/** A rule drops a variable whose index sets take longer than this to combine. */
const TICKS_PER_STEP = 100_000;
/** The search from one literal follows at most this many binary clauses. */
const LONGEST_PROBE = 300;
/** Subsumption skips a clause whose rarest literal is in more clauses than this. */
const MOST_CANDIDATES = 200;
/** Resolution does not try a variable with this many times more pairs of clauses than it may add resolvents. */
const PAIRS_PER_RESOLVENT = 20;

export function* propagateUnits(formula: SymbolicFormula): Task<void> {
  const { units } = formula;
  /** Lowest priority first. */
  const waiting: { literal: Literal; priority: number }[] = [];
  while (units.length + waiting.length > 0 && !formula.isContradictory) {
    yield* formula.tidy();
    for (const literal of units.splice(0)) {
      const priority = yield* unitPriority(formula, literal);
      const place = waiting.findLastIndex((other) => other.priority <= priority) + 1;
      waiting.splice(place, 0, { literal, priority });
      if (formula.bdd.meter.spend(waiting.length - place)) yield;
    }
    const { literal } = waiting.pop()!;
    yield* formula.replace(literal, TRUE, formula.indexOf([literal]), formula.blameOf([literal]));
  }
}

export function* assignPureLiterals(formula: SymbolicFormula): Task<void> {
  for (const variable of yield* formula.variables()) {
    yield* formula.tidy();
    for (const literal of [positive(variable), negative(variable)]) {
      const opposed = yield* within(copiesInUse(formula, negate(literal)), formula.bdd.meter, TICKS_PER_STEP);
      yield* formula.replace(literal, TRUE, negate(opposed ?? TRUE));
    }
  }
}

function* copiesInUse(formula: SymbolicFormula, literal: Literal): Task<Edge> {
  let copies = FALSE;
  for (const { index } of formula.clausesWith(literal)) {
    copies = yield* formula.bdd.or(copies, yield* formula.sets.project(index, literal >> 1));
    if (copies === TRUE) break;
  }
  return copies;
}

export function* removeSubsumed(formula: SymbolicFormula): Task<void> {
  for (const { literals } of yield* formula.list()) {
    yield* formula.tidy();
    const rarest = literals.reduce((a, b) => (formula.count(b) < formula.count(a) ? b : a));
    if (formula.count(rarest) > MOST_CANDIDATES) continue;
    for (const other of formula.clausesWith(rarest)) {
      if (formula.bdd.meter.spend(other.literals.length >> 2)) yield;
      if (other.literals.length > literals.length && isSubset(literals, other.literals)) {
        yield* formula.remove(other, formula.indexOf(literals));
      }
    }
  }
}

function isSubset(small: readonly Literal[], large: readonly Literal[]): boolean {
  let found = 0;
  for (const literal of large) if (literal === small[found]) found++;
  return found === small.length;
}

/** Hyper-binary resolution and equivalence reasoning, which both follow chains of binary clauses. */
export function* followChains(
  formula: SymbolicFormula,
  { hyperBinary, equivalences }: { readonly hyperBinary: boolean; readonly equivalences: boolean },
): Task<void> {
  for (const variable of (yield* formula.variables()).reverse()) {
    yield* formula.tidy();
    const literal = positive(variable);
    const ifTrue = yield* within(implications(formula, literal), formula.bdd.meter, TICKS_PER_STEP);
    const ifFalse = yield* within(implications(formula, negate(literal)), formula.bdd.meter, TICKS_PER_STEP);
    if (!ifTrue || !ifFalse) continue;
    if (hyperBinary) {
      yield* formula.add([negate(literal)], ifTrue.get(negate(literal)) ?? FALSE);
      yield* formula.add([literal], ifFalse.get(literal) ?? FALSE);
    }
    if (!equivalences) continue;
    for (const [other, where] of ifTrue) {
      if (other >> 1 <= variable || !ifFalse.has(negate(other))) continue;
      const both = yield* formula.bdd.and(where, ifFalse.get(negate(other))!);
      yield* formula.replace(other, literal, yield* formula.sets.project(both, other >> 1));
    }
  }
}

/** For each literal, the assignments under which a chain of binary clauses leads to it from the start. */
function* implications(formula: SymbolicFormula, start: Literal): Task<Map<Literal, Edge>> {
  const { bdd } = formula;
  const reached = new Map([[start, TRUE]]);
  const queue = [start];
  let steps = 0;
  for (const from of queue) {
    if (steps >= LONGEST_PROBE) break;
    if (formula.count(negate(from)) > LONGEST_PROBE) continue;
    for (const { literals, index } of formula.clausesWith(negate(from))) {
      if (literals.length !== 2) continue;
      steps++;
      const to = literals[0] ^ literals[1] ^ negate(from);
      const before = reached.get(to) ?? FALSE;
      const after = yield* bdd.or(before, yield* bdd.and(reached.get(from)!, index));
      if (after === before) continue;
      reached.set(to, after);
      queue.push(to);
    }
  }
  return reached;
}

/**
 * Directional resolution: replaces a variable's clauses by their resolvents wherever that adds at most `slack`
 * clauses. Stops once the formula has more than `mostClauses`.
 */
export function* resolveAway(formula: SymbolicFormula, slack: number, mostClauses = Infinity): Task<void> {
  const { depth } = formula.sets.formula;
  for (const variable of yield* resolutionOrder(formula)) {
    if (formula.isContradictory || formula.size > mostClauses) return;
    yield* formula.tidy();
    const sides = [formula.clausesWith(positive(variable)), formula.clausesWith(negative(variable))];
    const clauses = sides.flat();
    const allowed = clauses.length + slack;
    // With a deeper variable in a clause, ground clauses of different indices would resolve too.
    const isDeepest = clauses.every(
      ({ literals }) => depth[literals[literals.length - 1] >> 1] === depth[variable],
    );
    if (!isDeepest || pairsOf(formula, variable) > PAIRS_PER_RESOLVENT * allowed) continue;
    const resolvents = yield* within(
      resolventsOf(formula, sides, variable, allowed),
      formula.bdd.meter,
      (1 + slack) * TICKS_PER_STEP,
    );
    if (resolvents === undefined) continue;
    // The variable is false but where one of its clauses needs it.
    const { model } = formula.sets;
    if (model)
      for (const { literals, index } of sides[0]) yield* model.require(positive(variable), index, literals);
    for (const clause of clauses) yield* formula.remove(clause, TRUE);
    for (const { literals, index } of resolvents) yield* formula.add(literals, index);
  }
}

function* resolventsOf(
  { bdd }: SymbolicFormula,
  [positives, negatives]: SymbolicClause[][],
  pivot: Variable,
  allowed: number,
): Task<SymbolicClause[] | undefined> {
  const resolvents: SymbolicClause[] = [];
  for (const a of positives) {
    for (const b of negatives) {
      const literals = joined(a.literals, b.literals, pivot);
      if (bdd.meter.spend(5 + 2 * (a.literals.length + b.literals.length))) yield;
      if (literals === undefined) continue;
      const index = yield* bdd.and(a.index, b.index);
      if (index !== FALSE && resolvents.push({ literals, index }) > allowed) return undefined;
    }
  }
  return resolvents;
}
