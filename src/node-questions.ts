/** `minimize`, `maximize`, `core` and `eliminate` with threads and a memory limit. */
import type { FormulaSource } from './input/given.js';
import type { Core } from './solver/questions/core.js';
import type { Condition } from './solver/questions/eliminate.js';
import {
  bestMoveOn,
  type BestMoveOptions,
  conditionOn,
  coreOn,
  type CoreOptions,
  type EliminateOptions,
  type Platform,
} from './solver/library/questions.js';
import type { Terms } from './solver/questions/objective.js';
import type { BestMove } from './solver/questions/optimize.js';
import { defaultThreads, raceInParallel } from './node/host.js';
import { startLimits } from './node/limits.js';

const node: Platform = ({ memoryLimit }) => ({
  raceInParallel,
  outOfMemory: startLimits({ memoryLimit }).outOfMemory,
  threads: defaultThreads(),
});

/** The winning first move whose true literals have the least weight. A limit gives the best move so far. */
export function minimize(source: FormulaSource, terms: Terms, options?: BestMoveOptions): Promise<BestMove> {
  return bestMoveOn(node, 'minimize', source, terms, options);
}

/** The winning first move whose true literals have the greatest weight. A limit gives the best move so far. */
export function maximize(source: FormulaSource, terms: Terms, options?: BestMoveOptions): Promise<BestMove> {
  return bestMoveOn(node, 'maximize', source, terms, options);
}

/** Some of a false formula's constraints that are false by themselves. A limit gives the fewest so far. */
export function core(source: FormulaSource, options?: CoreOptions): Promise<Core> {
  return coreOn(node, source, options);
}

/** The condition on the free variables, or else on the outermost block, under which a formula is true. Throws `Stopped` at a limit. */
export function eliminate(source: FormulaSource, options?: EliminateOptions): Promise<Condition> {
  return conditionOn(node, source, options);
}
