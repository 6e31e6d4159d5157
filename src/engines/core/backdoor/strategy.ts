/**
 * The winner's functions through a backdoor. Its variables are played out of turn, and a function must not read
 * one that comes later. So the formula is split into parts that share no existential, and each reads only its own.
 */
import type { Strategy } from '../../../certificates/strategy.js';
import { IntVector } from '../../../collections/int-vector.js';
import { Circuit } from '../../../formula/circuit.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import { FALSE, negative, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { findOccurrences } from '../../../formula/occurrences.js';
import { EXISTS, type Player } from '../../../formula/prefix.js';
import { restrict } from '../../../formula/restrict.js';
import type { Backdoor } from '../../../structure/backdoors/evaluate.js';
import { GaveUp } from '../../../work/errors.js';
import type { Meter, Task } from '../../../work/task.js';
import { type Functions, hornFunctions, type LeafSolver, twoCnfFunctions } from './leaves.js';

/** Bounds the recursion. A backdoor has at most half as many variables. */
const MOST_PLAYED = 128;

export function* strategyThrough(
  formula: Formula,
  backdoor: Backdoor,
  player: Player,
  meter: Meter,
): Task<Strategy> {
  const circuit = new Circuit(formula.variableCount);
  const solveLeaf = backdoor.base === 'horn' ? hornFunctions : twoCnfFunctions;
  const found = yield* new Tree(backdoor.variables, player, solveLeaf, circuit, meter).win(formula, 0);
  if (!found) throw new Error('the winner through the backdoor has no strategy');
  const functions = new Int32Array(formula.variableCount + 1);
  for (const [variable, edge] of found) functions[variable] = edge;
  return { player, circuit, functions };
}

class Tree {
  constructor(
    private readonly backdoor: readonly Variable[],
    private readonly player: Player,
    private readonly solveLeaf: LeafSolver,
    private readonly circuit: Circuit,
    private readonly meter: Meter,
  ) {}

  /** Nothing if the player loses. The existential player must win all the parts, and the universal one any. */
  *win(formula: Formula, played: number): Task<Functions | undefined> {
    const all: Functions = new Map();
    for (const { part, pivot } of yield* partsOf(formula, this.backdoor, this.meter)) {
      const functions = yield* pivot
        ? this.branch(part, pivot, played)
        : this.solveLeaf(part, this.player, this.circuit, this.meter);
      if (this.player === EXISTS ? !functions : functions) return functions;
      for (const [variable, edge] of functions ?? []) all.set(variable, edge);
    }
    return this.player === EXISTS ? all : undefined;
  }

  private *branch(formula: Formula, pivot: Variable, played: number): Task<Functions | undefined> {
    if (played === MOST_PLAYED)
      throw new GaveUp('the backdoor lies too deep in the prefix to give a strategy');
    const low = yield* this.win(restrict(formula, [negative(pivot)]), played + 1);
    const isOwn = formula.player[pivot] === this.player;
    if (isOwn ? low : !low) return low?.set(pivot, FALSE);
    const high = yield* this.win(restrict(formula, [positive(pivot)]), played + 1);
    if (isOwn || !low || !high) return high?.set(pivot, TRUE);
    for (const [variable, edge] of high) {
      const other = low.get(variable) ?? edge;
      // This function would have to foresee the pivot. Nothing comes before the outermost variable.
      if (other !== edge && variable < pivot)
        return yield* this.branch(formula, formula.literals.reduce((a, b) => Math.min(a, b)) >> 1, played);
      low.set(variable, this.circuit.ite(positive(pivot), edge, other));
      if (this.meter.spend(20)) yield;
    }
    return low;
  }
}

/** The clauses around each variable of the backdoor that is the first in its part, and then all the others. */
function* partsOf(
  formula: Formula,
  backdoor: readonly Variable[],
  meter: Meter,
): Task<{ part: Formula; pivot?: Variable }[]> {
  if (backdoor.length === 0) return [{ part: formula }];
  const { starts, clauses } = findOccurrences(formula);
  if (meter.spend(500 + 4 * (formula.literals.length + formula.variableCount))) yield;
  const isTaken = new Uint8Array(formula.clauseCount);
  const parts = [];
  for (const pivot of backdoor) {
    const members: number[] = [];
    const reached = new Set([pivot]);
    for (const variable of reached) {
      for (let i = starts[positive(variable)]; i < starts[negative(variable) + 1]; i++) {
        if (isTaken[clauses[i]]) continue;
        isTaken[clauses[i]] = 1;
        members.push(clauses[i]);
        const literals = clauseOf(formula, clauses[i]);
        for (const literal of literals)
          if (formula.player[literal >> 1] === EXISTS) reached.add(literal >> 1);
        if (meter.spend(10 + 5 * literals.length)) yield;
      }
    }
    if (members.length > 0) parts.push({ part: withClauses(formula, members), pivot });
  }
  const rest = [...isTaken.keys()].filter((clause) => !isTaken[clause]);
  return [{ part: withClauses(formula, rest) }, ...parts];
}

function withClauses(formula: Formula, clauses: readonly number[]): Formula {
  const starts = new Int32Array(clauses.length + 1);
  const literals = new IntVector();
  clauses.forEach((clause, index) => {
    literals.pushAll(clauseOf(formula, clause));
    starts[index + 1] = literals.length;
  });
  return { ...formula, clauseCount: clauses.length, starts, literals: literals.view() };
}
