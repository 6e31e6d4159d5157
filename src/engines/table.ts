/** Every engine, for the pipeline, the command line, the help and the differential tests. */
import type { EngineRow } from './engine.js';

const naive: EngineRow = {
  name: 'naive',
  summary: 'plain expansion in prefix order: the simple reference',
  options: {},
  gives: ['move'],
  load: async () => (await import('./naive.js')).naive,
};

export const ENGINES: readonly EngineRow[] = [naive];
