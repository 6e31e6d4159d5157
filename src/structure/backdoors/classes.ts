/** The classes of matrices that are decided in polynomial time under any prefix. */
import type { Matrix } from '../../formula/formula.js';
import type { Literal } from '../../formula/literal.js';

export const BASE_CLASSES = ['horn', '2cnf'] as const;
export type BaseClass = (typeof BASE_CLASSES)[number];

/** How many counted literals a clause of the class may have. */
export function allowance(base: BaseClass): number {
  return base === 'horn' ? 1 : 2;
}

/** Horn limits the positive literals of a clause, and 2CNF all of them. */
export function isCounted(base: BaseClass, literal: Literal): boolean {
  return base === '2cnf' || (literal & 1) === 0;
}

export function fitsClass(base: BaseClass, { starts, literals }: Matrix, clause: number): boolean {
  let left = allowance(base);
  for (let i = starts[clause]; i < starts[clause + 1]; i++) {
    if (isCounted(base, literals[i]) && --left < 0) return false;
  }
  return true;
}

export function isInClass(base: BaseClass, matrix: Matrix): boolean {
  for (let clause = 0; clause < matrix.clauseCount; clause++)
    if (!fitsClass(base, matrix, clause)) return false;
  return true;
}
