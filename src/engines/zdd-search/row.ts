import { flag } from '../../work/options.js';
import type { EngineRow } from '../engine.js';
import { nodeBudget } from '../node-budget.js';

export const OPTIONS = {
  nodes: nodeBudget('zdd-search'),
  memo: flag('zdd-search.memo', true, 'remember the answer of every clause set met'),
  simplify: flag('zdd-search.simplify', true, 'assign units and pure literals before each split'),
  circuit: flag('zdd-search.circuit', true, 'multiply a circuit out, with no variables for its gates'),
};

export const zddSearchRow: EngineRow = {
  name: 'zdd-search',
  summary: 'search on a zero-suppressed diagram of the clauses, remembering every subproblem',
  options: OPTIONS,
  gives: [],
  load: async () => (await import('./search.js')).memoisedSearch,
};
