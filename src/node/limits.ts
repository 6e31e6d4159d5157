import { totalmem } from 'node:os';
import { deadlineIn, type Limits } from '../work/drive.js';
import { cgroupMemoryLimit } from './cgroup.js';
import { heapRoom, roomBesideHeap } from './heap.js';

const MEGABYTE = 2 ** 20;

/** What is left to the system when the user sets no memory limit. */
const SHARE_OF_MACHINE = 0.9;
/** A smaller process has a small heap too. */
const WATCH_HEAP_FROM = 64 * MEGABYTE;
/** Memory hardly fills faster. */
const BYTES_PER_MILLISECOND = 4 * MEGABYTE;
const LONGEST_MILLISECONDS_UNWATCHED = 50;

export interface LimitOptions {
  /** Wall time in seconds. */
  readonly timeout?: number;
  /** Megabytes for the whole process. Default: what the machine or its cgroup can give. */
  readonly memoryLimit?: number;
  readonly signal?: AbortSignal;
}

export function memoryLimitBytes(megabytes: number | undefined): number {
  if (megabytes !== undefined) return megabytes * MEGABYTE;
  return (
    SHARE_OF_MACHINE * Math.min(totalmem(), process.constrainedMemory() || Infinity, cgroupMemoryLimit())
  );
}

/** How long nobody need look at the memory while so many bytes are left. */
function millisecondsToFill(room: number): number {
  return Math.min(LONGEST_MILLISECONDS_UNWATCHED, room / BYTES_PER_MILLISECOND);
}

/** Limits that count from now. */
export function startLimits({ timeout, memoryLimit, signal }: LimitOptions): Limits {
  const bytes = memoryLimitBytes(memoryLimit);
  let nextLook = 0;
  // Asking the system is slow, and tasks ask at every pause.
  const outOfMemory = (moreBytes = 0): boolean => {
    const now = performance.now();
    if (now < nextLook && moreBytes === 0) return false;
    const used = process.memoryUsage.rss();
    const room = Math.min(bytes - used, roomBesideHeap()) - moreBytes;
    const inHeap = used > WATCH_HEAP_FROM ? heapRoom() : WATCH_HEAP_FROM / 2;
    nextLook = now + millisecondsToFill(Math.min(room, inHeap));
    return room < 0 || inHeap < 0;
  };
  return { deadline: deadlineIn(timeout), signal, outOfMemory };
}
