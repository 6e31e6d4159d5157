/** V8 aborts the process when the old generation of its heap is full or cannot grow, whatever else is free. */
import { addressRoom } from './address-space.js';
import { builtin } from './builtin.js';

const MEGABYTE = 2 ** 20;
const SHARE_OF_HEAP = 0.75;
/** V8 tells only the limit of both generations together. Left alone, it gives the young one less than a tenth. */
const SHARE_OF_OLD_GENERATION = 0.9;
const SEMI_SPACES = 3;
const LARGEST_GROWTH = 128 * MEGABYTE;

let usableBytes: number | undefined;

/** The bytes that the heap may still safely grow by. */
export function heapRoom(): number {
  const { used_heap_size, heap_size_limit } = builtin('node:v8').getHeapStatistics();
  usableBytes ??= SHARE_OF_HEAP * oldGenerationBytes(heap_size_limit);
  return usableBytes - used_heap_size;
}

/** What `ulimit -v` leaves, less what the heap may take in one step: its young generation grows by doubling. */
export function roomBesideHeap(): number {
  const room = addressRoom();
  if (room === Infinity) return room;
  const { total_heap_size } = builtin('node:v8').getHeapStatistics();
  return room - Math.min(total_heap_size, LARGEST_GROWTH);
}

function oldGenerationBytes(heapBytes: number): number {
  const ofWorker = builtin('node:worker_threads').resourceLimits.maxOldGenerationSizeMb;
  const chosen = flagValue('max-old-space-size') ?? ofWorker;
  if (chosen) return Math.min(chosen * MEGABYTE, heapBytes);
  const young = SEMI_SPACES * (flagValue('max-semi-space-size') ?? 0) * MEGABYTE;
  return Math.min(SHARE_OF_OLD_GENERATION * heapBytes, heapBytes - young);
}

/** The last value that Node was given for a flag of V8. */
function flagValue(name: string): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ').replaceAll('_', '-');
  return Number([...flags.matchAll(new RegExp(`--${name}="?(\\d+)`, 'g'))].at(-1)?.[1]) || undefined;
}
