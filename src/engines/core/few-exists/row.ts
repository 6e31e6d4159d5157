import type { EngineRow } from '../../engine.js';

export const fewExistsRow: EngineRow = {
  name: 'few-exists',
  summary: 'for two blocks with few existentials: groups the clauses by their existential parts',
  options: {},
  gives: ['move', 'strategy'],
  load: async () => (await import('./few-exists.js')).fewExists,
};
