/** Starts worker threads, and tells how many the process can afford. */
import type { Worker } from 'node:worker_threads';
import { addressRoom } from './address-space.js';
import { builtin } from './builtin.js';

const MEGABYTE = 2 ** 20;
/** V8 would reserve 512 MB for the machine code of each thread. */
const CODE_MEGABYTES = 32;
/** For the formula and the engines, and for what the C library reserves once V8's own threads get work. */
const BYTES_KEPT_FREE = 400 * MEGABYTE;

/** What a worker reserves, as measured with some room to spare. With a newer V8 we take no chance. */
function bytesPerWorker(): number {
  const v8 = parseInt(process.versions.v8);
  return v8 <= 13 ? 200 * MEGABYTE : v8 === 14 ? 500 * MEGABYTE : Infinity;
}

/** How many more workers fit under `ulimit -v`. */
export function roomForWorkers(): number {
  const room = addressRoom();
  return room === Infinity ? Infinity : Math.max(0, Math.floor((room - BYTES_KEPT_FREE) / bytesPerWorker()));
}

export function startWorker(file: URL, workerData: unknown): Worker {
  const { Worker } = builtin('node:worker_threads');
  const resourceLimits = addressRoom() === Infinity ? undefined : { codeRangeSizeMb: CODE_MEGABYTES };
  // The caller's own flags, such as --input-type, may be illegal for a worker.
  return new Worker(file, { workerData, resourceLimits, execArgv: [] });
}
