import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const inductiveRow: EngineRow = {
  name: 'inductive',
  summary: 'elimination on the shared inductive normal form',
  options: OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./elimination.js')).inductiveElimination,
};
