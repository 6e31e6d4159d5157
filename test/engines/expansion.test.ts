import { expansionRow } from '../../src/engines/expansion/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(expansionRow);
