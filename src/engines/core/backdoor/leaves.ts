/** Winning functions for Horn and 2CNF formulas. */
import type { Circuit } from '../../../formula/circuit.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import {
  FALSE,
  type Literal,
  negate,
  negative,
  positive,
  TRUE,
  type Variable,
} from '../../../formula/literal.js';
import { EXISTS, FORALL, type Player } from '../../../formula/prefix.js';
import { findFatalUniversal, leastModel, type Rules } from '../../../structure/backdoors/horn.js';
import { analyseTwoCnf, type Implications } from '../../../structure/backdoors/two-cnf.js';
import { groupByTail } from '../../../structure/graph.js';
import type { Meter, Task } from '../../../work/task.js';

/** For a variable that has none, any function will do. */
export type Functions = Map<Variable, Literal>;

/** Nothing if the player loses. */
export type LeafSolver = (
  formula: Formula,
  player: Player,
  circuit: Circuit,
  meter: Meter,
) => Task<Functions | undefined>;

function occurring({ literals, player }: Formula, owner: Player): Variable[] {
  return [...new Set(literals.map((literal) => literal >> 1))].filter(
    (variable) => player[variable] === owner,
  );
}

export const hornFunctions: LeafSolver = function* (formula, player, circuit, meter) {
  const rules = yield* leastModel(formula, meter);
  const fatal = rules && (yield* findFatalUniversal(formula, rules, meter));
  if ((fatal === 0) !== (player === EXISTS)) return undefined;
  const own = occurring(formula, player);
  if (player === FORALL) {
    const functions: Functions = new Map(own.map((variable) => [variable, TRUE]));
    if (!fatal) return functions;
    // Until the opponent has set all that the least model holds, it is enough to leave every universal true.
    const due = occurring(formula, EXISTS).filter(
      (variable) => variable < fatal && rules.support[variable] >= 0,
    );
    return functions.set(fatal, negate(circuit.andAll(due.map(positive))));
  }
  // An existential of the least model is true, unless a universal is false without which it could not be derived.
  const functions: Functions = new Map(
    own.map((variable) => [variable, rules!.support[variable] < 0 ? FALSE : TRUE]),
  );
  for (const universal of occurring(formula, FORALL)) {
    for (const variable of yield* lostWithout(universal, formula, rules!, meter))
      functions.set(variable, circuit.and(functions.get(variable)!, positive(universal)));
  }
  return functions;
};

/** The later existentials that leave the least model when the universal is false. It visits only what that shakes. */
function* lostWithout(
  universal: Variable,
  formula: Formula,
  rules: Rules,
  meter: Meter,
): Task<Set<Variable>> {
  const { occurrences, head, missing, support } = rules;
  const clausesWith = (literal: Literal): Int32Array =>
    occurrences.clauses.subarray(occurrences.starts[literal], occurrences.starts[literal + 1]);
  const lost = new Set([universal]);
  for (const variable of lost) {
    const readers = clausesWith(negative(variable));
    for (const clause of readers)
      if (head[clause] > universal && support[head[clause]] === clause) lost.add(head[clause]);
    if (meter.spend(20 + readers.length)) yield;
  }
  /** By clause that could bring its head back: how many variables of its body are lost. */
  const waits = new Map<number, number>();
  const ready: number[] = [];
  for (const variable of lost) {
    if (variable === universal) continue;
    for (const clause of clausesWith(positive(variable))) {
      if (missing[clause] > 0) continue;
      const literals = clauseOf(formula, clause);
      waits.set(clause, literals.filter((literal) => literal & 1 && lost.has(literal >> 1)).length);
      if (waits.get(clause) === 0) ready.push(clause);
      if (meter.spend(30 + 3 * literals.length)) yield;
    }
  }
  for (const clause of ready) {
    if (!lost.delete(head[clause])) continue;
    for (const reader of clausesWith(negative(head[clause]))) {
      const count = waits.get(reader);
      if (count === 1) ready.push(reader);
      if (count) waits.set(reader, count - 1);
      if (meter.spend(5)) yield;
    }
  }
  lost.delete(universal);
  return lost;
}

export const twoCnfFunctions: LeafSolver = function* (formula, player, _, meter) {
  const found = yield* analyseTwoCnf(formula, meter);
  if ('graph' in found !== (player === EXISTS)) return undefined;
  if ('graph' in found) {
    const values = yield* componentValues(formula, found, meter);
    return new Map(
      occurring(formula, EXISTS).map((variable) => [variable, values[found.component[positive(variable)]]]),
    );
  }
  const { from, to } = found;
  if (from === TRUE) return new Map();
  if (formula.player[from >> 1] === EXISTS) return new Map([[to >> 1, negate(from) ^ (to & 1)]]);
  return new Map([
    [from >> 1, TRUE ^ (from & 1)],
    [to >> 1, FALSE ^ (to & 1)],
  ]);
};

/** By component, from the sinks back: its universal literal if it has one, or else true where all that it implies is. */
function* componentValues(
  formula: Formula,
  { graph, component }: Implications,
  meter: Meter,
): Task<Int32Array> {
  const literals = component.map((_, literal) => literal);
  const members = yield* groupByTail(component.length + 1, component, literals, meter);
  const values = new Int32Array(component.length + 1).fill(-1);
  for (let literal = 2; literal < component.length; literal++)
    if (formula.player[literal >> 1] === FORALL) values[component[literal]] = literal;
  for (let own = component.length; own > 0; own--) {
    const [start, end] = [members.starts[own], members.starts[own + 1]];
    if (start === end || values[own] >= 0) continue;
    values[own] = TRUE;
    for (const tail of members.heads.subarray(start, end)) {
      for (let arc = graph.starts[tail]; arc < graph.starts[tail + 1]; arc++)
        if (values[component[graph.heads[arc]]] !== TRUE) values[own] = FALSE;
      if (meter.spend(10 + graph.starts[tail + 1] - graph.starts[tail])) yield;
    }
    values[component[negate(members.heads[start])]] = negate(values[own]);
  }
  return values;
}
