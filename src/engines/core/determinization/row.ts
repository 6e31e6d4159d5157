import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const determinizationRow: EngineRow = {
  name: 'determinization',
  summary:
    'for forall-exists: builds Skolem functions one variable at a time, and learns from their conflicts',
  options: OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./determinization.js')).determinization,
};
