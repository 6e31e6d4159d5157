/** Every engine, for the pipeline, the command line, the help and the differential tests. */
import { abstractionRow } from './core/abstraction/row.js';
import { aspRow } from './papers/asp/row.js';
import { backdoorRow } from './core/backdoor/row.js';
import { bddRow } from './core/bdd/row.js';
import { circuitAbstractionRow } from './core/circuit-abstraction/row.js';
import { determinizationRow } from './core/determinization/row.js';
import { eliminationRow } from './core/elimination/row.js';
import type { EngineRow } from './engine.js';
import { expansionRow } from './core/expansion/row.js';
import { fewExistsRow } from './core/few-exists/row.js';
import { gatesRow } from './papers/gates/row.js';
import { inductiveRow } from './papers/inductive/row.js';
import { naiveRow } from './papers/naive/row.js';
import { searchRow } from './core/search/row.js';
import { skolemRow } from './papers/skolem/row.js';
import { zddResolutionRow } from './papers/zdd-resolution/row.js';
import { zddSearchRow } from './papers/zdd-search/row.js';

export const ENGINES: readonly EngineRow[] = [
  searchRow,
  abstractionRow,
  expansionRow,
  circuitAbstractionRow,
  determinizationRow,
  eliminationRow,
  bddRow,
  zddResolutionRow,
  zddSearchRow,
  skolemRow,
  inductiveRow,
  gatesRow,
  backdoorRow,
  fewExistsRow,
  naiveRow,
  aspRow,
];
