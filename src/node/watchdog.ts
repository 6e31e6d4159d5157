/**
 * The last resort for the limits of a process. Tasks keep them by pausing, but on a huge formula one pass over an
 * array can take seconds and gigabytes. A thread of its own notices that, and breaks in on the main thread.
 */
import { closeSync } from 'node:fs';
import { limitReached } from '../work/drive.js';
import type { Stopped } from '../work/errors.js';
import type { Orders } from './watchdog-thread.js';
import { roomForWorkers, startWorker } from './workers.js';

/** The name on `globalThis` of the function that the thread calls. */
const ENTRY = 'qbfLimitPassed';
const MILLISECONDS_BETWEEN_LOOKS = 50;
const THREAD_BYTES = 12 * 2 ** 20;
/** The thread costs as much as starting Node, and only large or long runs have long steps. */
const LARGE_SHARE = 1 / 4;
const LARGE_BYTES = 80 * 2 ** 20;
const LONG_MILLISECONDS = 1000;

/** Called in the middle of other work, so it must not wait. Returns the exit code. */
export type LastWords = (stop: Stopped) => number;

export class Watchdog {
  /** Without any, the process is left to end by itself. */
  lastWords?: LastWords;

  /** `deadline` is a reading of `performance.now()`. */
  watch(deadline: number | undefined, bytes: number): void {
    const timer = setInterval(() => {
      const used = process.memoryUsage.rss();
      const mayBeLate =
        deadline !== undefined && (used > LARGE_BYTES || performance.now() > LONG_MILLISECONDS);
      if (!(mayBeLate || used > LARGE_SHARE * bytes) || used + THREAD_BYTES > bytes) return;
      clearInterval(timer);
      if (roomForWorkers() > 0) this.startThread(performance.timeOrigin + (deadline ?? Infinity), bytes);
    }, MILLISECONDS_BETWEEN_LOOKS).unref();
  }

  private startThread(deadline: number, bytes: number): void {
    Object.assign(globalThis, { [ENTRY]: (reason: 'timeout' | 'memory') => this.end(limitReached(reason)) });
    const answered = new Int32Array(new SharedArrayBuffer(4));
    const orders: Orders = { deadline, bytes, answered, entry: ENTRY };
    // Where Node has no inspector or allows no thread, the pauses alone keep the limits.
    try {
      startWorker(new URL('../node/watchdog-thread.js', import.meta.url), orders)
        .on('message', () => Atomics.store(answered, 0, 1))
        .on('error', () => {})
        .unref();
    } catch {
      return;
    }
  }

  private end(stop: Stopped): void {
    if (!this.lastWords) return;
    const code = this.lastWords(stop);
    // Node would tell the user that it waits for a debugger, which is only our own thread.
    closeSync(process.stderr.fd);
    process.exit(code);
  }
}
