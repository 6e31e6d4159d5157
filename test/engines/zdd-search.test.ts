import { zddSearchRow } from '../../src/engines/papers/zdd-search/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(zddSearchRow, { rounds: 300, decides: 0.9 });
