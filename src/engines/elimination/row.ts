import { choice, integer } from '../../work/options.js';
import type { EngineRow } from '../engine.js';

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

export const eliminationRow: EngineRow = {
  name: 'elimination',
  summary: 'resolves variables away from the inside out: for formulas of small width',
  options: ELIMINATION_OPTIONS,
  gives: ['move', 'strategy', 'proof'],
  load: async () => (await import('./engine.js')).elimination,
};
