import type { Random } from '../../../collections/random.js';
import { flag, integer } from '../../../work/options.js';

export const OPTIONS = {
  relax: flag(
    'circuit-abstraction.relax',
    true,
    'start each block from what it must do if all later moves go its way',
  ),
  opening: {
    ...integer(
      'circuit-abstraction.opening',
      15_000,
      [0, 1e9],
      'thousands of ticks before it looks for symmetries; more on a large circuit',
    ),
    sample: (random: Random) => random.below(2),
  },
  symmetry: integer(
    'circuit-abstraction.symmetry',
    20_000,
    [0, 1e9],
    'thousands of ticks for finding symmetries of the first move; 0: none',
  ),
};
