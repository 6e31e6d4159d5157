import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const zddSearchRow: EngineRow = {
  name: 'zdd-search',
  summary: 'search on a zero-suppressed diagram of the clauses, remembering every subproblem',
  options: OPTIONS,
  gives: [],
  load: async () => (await import('./search.js')).memoisedSearch,
};
