import { flag, integer } from '../../../work/options.js';

export const ABSTRACTION_OPTIONS = {
  circuit: flag(
    'abstraction.circuit',
    true,
    'play on the gates of a circuit input rather than on its clauses',
  ),
  miniscope: flag('abstraction.miniscope', true, 'solve independent inner parts apart'),
  strong: flag(
    'abstraction.strong',
    true,
    'refine at once for all clauses that have the same inner literals',
  ),
  expansion: integer(
    'abstraction.expansion',
    8,
    [0, 1000],
    'refine by expansion where at most this many universal blocks lie further in',
  ),
  minimise: integer('abstraction.minimise', 40, [0, 100], 'percentage of SAT effort added to shrink cores'),
};
