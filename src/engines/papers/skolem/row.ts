import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const skolemRow: EngineRow = {
  name: 'skolem',
  summary: 'symbolic skolemisation, with symbolic rules, branching and grounding to SAT',
  options: OPTIONS,
  gives: ['strategy'],
  load: async () => (await import('./styles.js')).solveBySkolemisation,
};
