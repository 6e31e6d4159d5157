import { choice, integer } from '../../../work/options.js';

export const ELIMINATION_OPTIONS = {
  order: choice(
    'elimination.order',
    'cheapest',
    ['cheapest', 'buckets'],
    'fewest resolvents first, or a fixed order of small width',
  ),
  literals: integer(
    'elimination.literals',
    20_000_000,
    [1000, 500_000_000],
    'size of the formula at which it gives up',
  ),
};
