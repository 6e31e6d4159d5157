/** Every engine, for the pipeline, the command line, the help and the differential tests. */
import { abstractionRow } from './abstraction/row.js';
import { bddRow } from './bdd/row.js';
import type { EngineRow } from './engine.js';
import { searchRow } from './search/row.js';

const naive: EngineRow = {
  name: 'naive',
  summary: 'plain expansion in prefix order: the simple reference',
  options: {},
  gives: ['move'],
  load: async () => (await import('./naive.js')).naive,
};

export const ENGINES: readonly EngineRow[] = [searchRow, abstractionRow, bddRow, naive];
