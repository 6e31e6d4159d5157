import { circuitAbstractionRow } from '../../src/engines/circuit-abstraction/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(circuitAbstractionRow);
