/** What Node lends to the solver. */
import { availableParallelism } from 'node:os';
import type { RaceInParallel } from '../solver/pipeline/decide.js';
import { MOST_THREADS } from '../solver/pipeline/request.js';
import { cgroupCores } from './cgroup.js';

/** Every call of the library asks, and finding it out reads several files. */
let quota: number | undefined;

/** The threads for each of `runs` that share the machine. */
export function defaultThreads(runs = 1): number {
  quota ??= Math.ceil(cgroupCores());
  const cores = Math.min(availableParallelism(), quota, MOST_THREADS);
  return Math.max(1, Math.floor(cores / runs));
}

/** Most runs end before they need a worker, so the module loads on demand. */
export const raceInParallel: RaceInParallel = async (...args) =>
  (await import('./threads.js')).raceInWorkers(...args);
