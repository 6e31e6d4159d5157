import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const circuitAbstractionRow: EngineRow = {
  name: 'circuit-abstraction',
  summary: 'one SAT solver a block, exchanging the values of subformulas',
  options: OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./circuit-abstraction.js')).circuitAbstraction,
};
