/** What Node lends to the solver. */
import { availableParallelism } from 'node:os';
import type { RaceInParallel } from '../solver/solve.js';

const MOST_DEFAULT_THREADS = 4;

export function defaultThreads(): number {
  return Math.min(MOST_DEFAULT_THREADS, availableParallelism());
}

/** Most runs end before they need a worker, so the module loads on demand. */
export const raceInParallel: RaceInParallel = async (...args) =>
  (await import('./threads.js')).raceInWorkers(...args);
