import { inductiveRow } from '../../src/engines/papers/inductive/row.js';
import { engineSuite } from '../support/engine-suite.js';

engineSuite(inductiveRow, { rounds: 300, decides: 0.9 });
