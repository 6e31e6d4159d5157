import type { EngineRow } from '../../engine.js';
import { NAIVE_OPTIONS } from './options.js';

export const naiveRow: EngineRow = {
  name: 'naive',
  summary: 'plain expansion in prefix order: the simple reference',
  options: NAIVE_OPTIONS,
  gives: ['move'],
  load: async () => (await import('./naive.js')).naive,
};
