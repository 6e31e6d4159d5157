/** The library's functions that need Node, with their arguments checked. */
import { fileURLToPath } from 'node:url';
import type { Formula } from './formula/formula.js';
import type { ParseOptions } from './input/parse.js';
import { type FormulaSource, PARSE_OPTIONS } from './input/given.js';
import { SOLVE_OPTIONS, type SolveResult } from './solver/library/solve.js';
import { described } from './work/arguments.js';
import { deadlineIn, type Limits } from './work/drive.js';
import { InputError } from './work/errors.js';
import { LIMIT_OPTIONS, optionsOf } from './work/option-bag.js';
import { readFormula as read } from './node/read-formula.js';
import { type NodeSolveOptions, solve as solveWithThreads } from './node/solve.js';

/**
 * Decides a formula, on as many threads as there are cores, at most 4. A limit gives the answer `unknown`;
 * bad input throws `InputError`, a bad option `OptionError`.
 */
export async function solve(
  source: FormulaSource,
  ...options: [options?: NodeSolveOptions]
): Promise<SolveResult> {
  const table = { ...SOLVE_OPTIONS, memoryLimit: 'number' } as const;
  return solveWithThreads(source as Formula, optionsOf('solve', options, table));
}

/** Reads a file, which may be compressed, or standard input for `-`. Throws `Stopped` at a limit. */
export async function readFormula(
  path: string | URL,
  options?: ParseOptions & Pick<NodeSolveOptions, 'timeout' | 'signal'>,
  limits?: Limits,
): Promise<Formula> {
  if (typeof path !== 'string' && !(path instanceof URL) && !Buffer.isBuffer(path))
    throw new InputError(`expected the path of a file, not ${described(path)}`);
  const isCallback = Array.isArray(limits);
  const { timeout, signal, ...reading } = optionsOf('readFormula', isCallback ? [] : [options], {
    ...PARSE_OPTIONS,
    ...LIMIT_OPTIONS,
  });
  const file = path instanceof URL ? fileURLToPath(path) : String(path);
  return read(file, reading, { deadline: deadlineIn(timeout), signal, ...limits });
}
