/** Checks a strategy by way of its hints. */
import { Circuit } from '../../formula/circuit.js';
import { type Formula, nameOf, ownCount } from '../../formula/formula.js';
import { positive } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import { Mismatch } from '../judgement.js';
import type { Strategy } from '../strategy.js';
import { functionsFor } from './functions.js';
import type { Hints, Matrix } from './hints.js';
import { everyPlayGives } from './split.js';
import { runStages } from './stages.js';

export function matrixOf(formula: Formula, { matrix }: Hints): Matrix {
  if (matrix) return { ...matrix, gates: Circuit.fromData(matrix.gates) };
  if (!formula.circuit) throw new Mismatch('the hints are for a circuit, and the formula has clauses');
  const definitions = new Int32Array(ownCount(formula) + 1).map((_, variable) => positive(variable));
  return { ...formula.circuit, definitions };
}

/**
 * Makes sure that the functions are those that the hints describe, and that these win the game on `matrix`.
 * Throws `Mismatch` otherwise. That this game is the formula's is left to the caller.
 */
export function* followHints(
  formula: Formula,
  { player, circuit, functions }: Strategy,
  hints: Hints,
  matrix: Matrix,
  meter: Meter,
): Task<void> {
  const staged = yield* runStages(formula, matrix, hints, meter);
  const described = yield* functionsFor(formula, player, matrix, staged, circuit, meter);
  for (let variable = 1; variable <= ownCount(formula); variable++) {
    if (formula.player[variable] === player && functions[variable] !== described[variable])
      throw new Mismatch(`the hints describe another function for ${nameOf(formula, variable)}`);
  }
  if (!(yield* everyPlayGives(player === EXISTS, formula, staged, meter)))
    throw new Mismatch('the hints allow a play that is lost');
}
