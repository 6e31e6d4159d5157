import { naiveRow } from '../../src/engines/papers/naive/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(naiveRow);
