import { zddResolutionRow } from '../../src/engines/papers/zdd-resolution/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(zddResolutionRow, { rounds: 300, decides: 0.9 });
