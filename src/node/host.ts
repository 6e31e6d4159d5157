/** What Node lends to the solver. */
import { availableParallelism } from 'node:os';
import type { RaceInParallel } from '../solver/pipeline/decide.js';

const MOST_DEFAULT_THREADS = 4;

/** The threads for each of `runs` that share the machine. */
export function defaultThreads(runs = 1): number {
  return Math.max(1, Math.min(MOST_DEFAULT_THREADS, Math.floor(availableParallelism() / runs)));
}

/** Most runs end before they need a worker, so the module loads on demand. */
export const raceInParallel: RaceInParallel = async (...args) =>
  (await import('./threads.js')).raceInWorkers(...args);
