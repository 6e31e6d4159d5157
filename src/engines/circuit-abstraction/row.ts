import { flag } from '../../work/options.js';
import type { EngineRow } from '../engine.js';

export const OPTIONS = {
  relax: flag(
    'circuit-abstraction.relax',
    true,
    'start each block from what it must do if all later moves go its way',
  ),
};

export const circuitAbstractionRow: EngineRow = {
  name: 'circuit-abstraction',
  summary: 'one SAT solver a block, exchanging the values of subformulas',
  options: OPTIONS,
  gives: ['move', 'strategy'],
  load: async () => (await import('./circuit-abstraction.js')).circuitAbstraction,
};
