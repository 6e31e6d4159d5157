/** The ways to a literal base. No pass of the preprocessor runs before them, since most lose strategies. */
import type { Formula } from '../formula/formula.js';
import { negate, negative, positive } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import { OptionError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { boardOf, type LiteralBase } from './base.js';
import { byElimination } from './by-elimination.js';
import { bySearch } from './by-search.js';
import { diagramsOf } from './diagrams.js';
import { setGatesAside } from './set-aside.js';

const COMPILERS = { elimination: byElimination, search: bySearch };

export type CompileMethod = keyof typeof COMPILERS;
export const COMPILE_METHODS = Object.keys(COMPILERS) as CompileMethod[];

export function* compileBase(
  formula: Formula,
  meter: Meter,
  method: CompileMethod = 'elimination',
): Task<LiteralBase> {
  if (!COMPILE_METHODS.includes(method)) {
    throw new OptionError(`there is no method '${method}': choose from ${COMPILE_METHODS.join(', ')}`);
  }
  const board = boardOf(formula);
  const matrix = yield* setGatesAside(formula, meter);
  const { winner, bdd, guards } = yield* COMPILERS[method](board, matrix, meter);
  if (winner === EXISTS) {
    const values = yield* diagramsOf(bdd, matrix.circuit, [...matrix.forced.values()], guards);
    [...matrix.forced.keys()].forEach((variable, index) => {
      guards[positive(variable)] = values[index];
      guards[negative(variable)] = negate(values[index]);
    });
  }
  return { ...board, winner, bdd, guards };
}
