import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const bddRow: EngineRow = {
  name: 'bdd',
  summary: 'bucket elimination on binary decision diagrams, for clauses and circuits',
  options: OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./plans.js')).solveByDiagrams,
};
