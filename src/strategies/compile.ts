/** The ways to a literal base. No preprocessing runs before them, since most passes lose strategies. */
import type { Formula } from '../formula/formula.js';
import { ownMatrix } from '../formula/own-matrix.js';
import { OptionError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { boardOf, type LiteralBase } from './base.js';
import { byElimination } from './by-elimination.js';
import { bySearch } from './by-search.js';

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
  return { ...board, ...(yield* COMPILERS[method](board, yield* ownMatrix(formula, meter), meter)) };
}
