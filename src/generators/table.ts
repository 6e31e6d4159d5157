/** Every family, for the library, the command line, the help and the tests. */
import { adder } from './adder.js';
import { chain } from './chain.js';
import { compressTreewidth } from './compress-treewidth.js';
import { dnfValidity } from './dnf-validity.js';
import { equality } from './equality.js';
import type { FormulaGenerator } from './generator.js';
import { kbkf } from './kbkf.js';
import { machine } from './machine.js';
import { parity } from './parity.js';
import { pathwidth } from './pathwidth.js';
import { pigeonhole } from './pigeonhole.js';
import { plantedBackdoor } from './planted-backdoor.js';
import { randomClauses } from './random.js';
import { sequentialDepth } from './sequential-depth.js';

export const GENERATORS: readonly FormulaGenerator[] = [
  randomClauses,
  equality,
  parity,
  kbkf,
  pigeonhole,
  plantedBackdoor,
  machine,
  pathwidth,
  compressTreewidth,
  dnfValidity,
  sequentialDepth,
  chain,
  adder,
];
