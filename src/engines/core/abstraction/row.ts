import type { EngineRow } from '../../engine.js';
import { ABSTRACTION_OPTIONS } from './options.js';

export const abstractionRow: EngineRow = {
  name: 'abstraction',
  summary: 'clausal abstraction: one SAT solver a block, refined from cores and by expansion',
  options: ABSTRACTION_OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./engine.js')).abstraction,
};
