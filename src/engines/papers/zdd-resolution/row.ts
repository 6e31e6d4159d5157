import type { EngineRow } from '../../engine.js';
import { OPTIONS } from './options.js';

export const zddResolutionRow: EngineRow = {
  name: 'zdd-resolution',
  summary: 'multi-resolution on one zero-suppressed diagram of all clauses',
  options: OPTIONS,
  gives: [],
  load: async () => (await import('./resolution.js')).multiResolution,
};
