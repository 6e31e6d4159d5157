import { naiveRow } from '../../src/engines/naive-row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(naiveRow);
