/** The winner's functions, from what the search has found. */
import type { Strategy } from '../../../certificates/strategy.js';
import { Circuit } from '../../../formula/circuit.js';
import { clausesOf, type Formula } from '../../../formula/formula.js';
import {
  isNegative,
  type Literal,
  negate,
  TRUE,
  type Variable,
  variableOf,
} from '../../../formula/literal.js';
import { EXISTS, FORALL, type Prefix } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';

/** Skolem functions, from a move for each branch. The branches exclude each other. */
export class MoveTable {
  readonly strategy: Strategy;

  constructor(
    { variableCount }: Prefix,
    private readonly meter: Meter,
  ) {
    const functions = new Int32Array(variableCount + 1);
    this.strategy = { player: EXISTS, circuit: new Circuit(variableCount), functions };
  }

  add(branch: readonly Literal[], move: readonly Literal[]): void {
    const { circuit, functions } = this.strategy;
    // In pairs, so that branches share their beginnings.
    const taken = branch.reduce((all, literal) => circuit.and(all, literal), TRUE);
    for (const literal of move) {
      if (!isNegative(literal)) functions[literal >> 1] = circuit.or(functions[literal >> 1], taken);
    }
    this.meter.ticks += 10 * (branch.length + move.length);
  }
}

/** Herbrand functions: the move, and then the universals after `last` finish off the first clause that is false so far. */
export function* countermodel(
  formula: Formula,
  move: readonly Literal[],
  last: Variable,
  meter: Meter,
): Task<Strategy> {
  const circuit = new Circuit(formula.variableCount);
  const functions = new Int32Array(formula.variableCount + 1);
  for (const literal of move) functions[literal >> 1] = TRUE ^ (literal & 1);
  const valueOf = (literal: Literal): Literal =>
    formula.player[literal >> 1] === EXISTS ? literal : functions[literal >> 1] ^ (literal & 1);
  let noneYet = TRUE;
  for (const clause of clausesOf(formula)) {
    if (meter.spend(20 + 10 * clause.length)) yield;
    const late = clause.filter((literal) => variableOf(literal) > last);
    if (late.length === 0) continue;
    const holds = circuit.orAll(clause.filter((literal) => variableOf(literal) <= last).map(valueOf));
    const isFirst = circuit.and(noneYet, negate(holds));
    noneYet = circuit.and(noneYet, holds);
    for (const literal of late.filter(isNegative))
      functions[literal >> 1] = circuit.or(functions[literal >> 1], isFirst);
  }
  return { player: FORALL, circuit, functions };
}
