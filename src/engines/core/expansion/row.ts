import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const expansionRow: EngineRow = {
  name: 'expansion',
  summary: 'counterexample-guided expansion of the circuit, with learned functions',
  options: OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./expansion.js')).expansion,
};
