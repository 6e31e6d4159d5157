import type { EngineRow } from '../../engine.js';

export const aspRow: EngineRow = {
  name: 'asp',
  summary:
    'seeks a stable model of the logic program of all strategies, grounding lazily: for small formulas',
  options: {},
  gives: [],
  load: async () => (await import('./engine.js')).asp,
};
