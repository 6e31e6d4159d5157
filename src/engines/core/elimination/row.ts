import type { EngineRow } from '../../engine.js';
import { ELIMINATION_OPTIONS } from './options.js';

export const eliminationRow: EngineRow = {
  name: 'elimination',
  summary: 'resolves variables away from the inside out: for formulas of small width',
  options: ELIMINATION_OPTIONS,
  gives: ['move', 'strategy', 'proof'],
  load: async () => (await import('./engine.js')).elimination,
};
