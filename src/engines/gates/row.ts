import { flag } from '../../work/options.js';
import type { EngineRow } from '../engine.js';

export const GATES_OPTIONS = {
  recover: flag('gates.recover', true, 'find the gates that clauses define'),
  pure: flag('gates.pure', true, 'try one value only of a variable that all its triples favour'),
};

export const gatesRow: EngineRow = {
  name: 'gates',
  summary: 'propagation over gates by a generated table of rules, without learning',
  options: GATES_OPTIONS,
  gives: ['move', 'proof'],
  load: async () => (await import('./engine.js')).propagateOverGates,
};
