import type { Random } from '../../../collections/random.js';
import { flag, integer } from '../../../work/options.js';

export const OPTIONS = {
  learn: integer(
    'expansion.learn',
    32,
    [0, 4096],
    'counter-moves between attempts to learn them as functions; 0 for never',
  ),
  keep: integer(
    'expansion.keep',
    32,
    [0, 1_000_000],
    'copies of the circuit that an inner block keeps between calls',
  ),
  repair: integer(
    'expansion.repair',
    20,
    [0, 100],
    'percentage of the copies, by size, in which a move is repaired for other plays',
  ),
  bargain: {
    ...integer(
      'expansion.bargain',
      8,
      [0, 1000],
      'tell other threads of a counter-move that cost this many times its copy',
    ),
    sample: (random: Random) => random.below(2),
  },
  scatter: flag('expansion.scatter', true, 'try random moves before learning, for more varied samples'),
};
