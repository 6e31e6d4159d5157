import { flag } from '../../../work/options.js';

export const NAIVE_OPTIONS = {
  simplify: flag(
    'naive.simplify',
    false,
    'simplify after each move: skip variables that are gone, and stop at a clause of universals',
  ),
  sat: flag('naive.sat', false, 'hand the innermost existential block to the SAT solver'),
  checkMatrix: flag(
    'naive.check-matrix',
    false,
    'before each block, stop if the clauses have no model at all',
  ),
};
