import { choice } from '../../work/options.js';
import type { EngineRow } from '../engine.js';
import { nodeBudget } from '../node-budget.js';

export const OPTIONS = {
  nodes: nodeBudget('zdd-resolution'),
  order: choice(
    'zdd-resolution.order',
    'elimination',
    ['elimination', 'cardinality'],
    'the diagram follows the order of elimination, or ignores the prefix',
  ),
};

export const zddResolutionRow: EngineRow = {
  name: 'zdd-resolution',
  summary: 'multi-resolution on one zero-suppressed diagram of all clauses',
  options: OPTIONS,
  gives: [],
  load: async () => (await import('./resolution.js')).multiResolution,
};
