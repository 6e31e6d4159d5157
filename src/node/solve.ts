import type { Formula } from '../formula/formula.js';
import { type SolveOptions, solveOn, type SolveResult } from '../solver/library/solve.js';
import { defaultThreads, raceInParallel } from './host.js';
import { startLimits } from './limits.js';

export interface NodeSolveOptions extends SolveOptions {
  /** Megabytes for the whole process. Default: what the machine or its cgroup can give. */
  readonly memoryLimit?: number;
}

/**
 * Decides a formula, on as many threads as there are cores. A limit gives the answer `unknown`;
 * bad input throws `InputError`, a bad option `OptionError`.
 */
export function solve(
  source: string | Uint8Array | Formula,
  options: NodeSolveOptions = {},
): Promise<SolveResult> {
  const { outOfMemory } = startLimits({ memoryLimit: options.memoryLimit });
  return solveOn({ raceInParallel, outOfMemory }, source, {
    ...options,
    threads: options.threads ?? defaultThreads(),
  });
}
