/** What Node lends to the solver. */
import { availableParallelism } from 'node:os';
import type { RaceInParallel } from '../solver/pipeline/decide.js';
import { MOST_THREADS } from '../solver/pipeline/request.js';
import { cgroupCores } from './cgroup.js';

/** The threads for each of `runs` that share the machine. */
export function defaultThreads(runs = 1): number {
  const cores = Math.min(availableParallelism(), Math.ceil(cgroupCores()), MOST_THREADS);
  return Math.max(1, Math.floor(cores / runs));
}

/** Most runs end before they need a worker, so the module loads on demand. */
export const raceInParallel: RaceInParallel = async (...args) =>
  (await import('./threads.js')).raceInWorkers(...args);
