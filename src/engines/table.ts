/** Every engine, for the pipeline, the command line, the help and the differential tests. */
import { abstractionRow } from './abstraction/row.js';
import { aspRow } from './asp/row.js';
import { backdoorRow } from './backdoor/row.js';
import { bddRow } from './bdd/row.js';
import { circuitAbstractionRow } from './circuit-abstraction/row.js';
import { determinizationRow } from './determinization/row.js';
import { eliminationRow } from './elimination/row.js';
import type { EngineRow } from './engine.js';
import { expansionRow } from './expansion/row.js';
import { fewExistsRow } from './few-exists/row.js';
import { gatesRow } from './gates/row.js';
import { inductiveRow } from './inductive/row.js';
import { naiveRow } from './naive-row.js';
import { searchRow } from './search/row.js';
import { skolemRow } from './skolem/row.js';
import { zddResolutionRow } from './zdd-resolution/row.js';
import { zddSearchRow } from './zdd-search/row.js';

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
