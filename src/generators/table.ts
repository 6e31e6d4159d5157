/** Every family, for the library, the command line, the help and the tests. */
import { equality } from './equality.js';
import type { FormulaGenerator } from './generator.js';
import { kbkf } from './kbkf.js';
import { parity } from './parity.js';
import { pigeonhole } from './pigeonhole.js';
import { randomClauses } from './random.js';

export const GENERATORS: readonly FormulaGenerator[] = [randomClauses, equality, parity, kbkf, pigeonhole];
