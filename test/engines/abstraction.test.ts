import { abstractionRow } from '../../src/engines/abstraction/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(abstractionRow, { rounds: 1500 });
