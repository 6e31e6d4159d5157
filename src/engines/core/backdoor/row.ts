import type { EngineRow } from '../../engine.js';
import { BACKDOOR_OPTIONS } from './options.js';

export const backdoorRow: EngineRow = {
  name: 'backdoor',
  summary: 'plays the few variables that leave a Horn or 2CNF formula, and solves that in polynomial time',
  options: BACKDOOR_OPTIONS,
  gives: ['strategy'],
  load: async () => (await import('./backdoor.js')).backdoor,
};
