import { searchRow } from '../../../src/engines/search/row.js';
import { engineSuite } from '../../support/engine-suite.js';

engineSuite(searchRow, { rounds: 4000 });
