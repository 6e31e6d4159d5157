import type { EngineRow } from '../../engine.js';
import { SEARCH_OPTIONS } from './options.js';

export const searchRow: EngineRow = {
  name: 'search',
  summary: 'QDLL with clause and cube learning',
  options: SEARCH_OPTIONS,
  gives: ['move', 'strategy', 'proof'],
  load: async () => (await import('./search.js')).search,
};
