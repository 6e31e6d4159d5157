import { ENGINES } from '../../src/engines/table.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(ENGINES.find((row) => row.name === 'naive'));
