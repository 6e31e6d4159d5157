import type { EngineRow } from '../../engine.js';
import { GATES_OPTIONS } from './options.js';

export const gatesRow: EngineRow = {
  name: 'gates',
  summary: 'propagation over gates by a generated table of rules, without learning',
  options: GATES_OPTIONS,
  gives: ['move', 'proof'],
  load: async () => (await import('./engine.js')).propagateOverGates,
};
