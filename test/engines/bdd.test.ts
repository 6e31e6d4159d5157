import { bddRow } from '../../src/engines/core/bdd/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(bddRow, { rounds: 600, decides: 0.9 });
