/** Runs jobs on this machine, several at a time and in their order. */
import { memoryLimitBytes } from '../node/limits.js';
import { enforce } from '../work/drive.js';
import { Failures, type Job } from './jobs.js';
import { Supervisor } from './process/supervisor.js';
import type { Result } from './results.js';
import { runJob, skipJob } from './run-job.js';

export interface PoolOptions {
  readonly atOnce: number;
  readonly giveUp: boolean;
  readonly signal: AbortSignal;
  readonly onResult: (result: Result) => void;
}

/** The first error ends all runs, and is thrown once they have gone. */
export async function runPool(
  jobs: readonly Job[],
  { atOnce, giveUp, signal, onResult }: PoolOptions,
): Promise<void> {
  if (jobs.length === 0) return;
  const halt = new AbortController();
  const interrupt = (): void => halt.abort(signal.reason);
  enforce({ signal });
  signal.addEventListener('abort', interrupt);

  const megabytes = memoryLimitBytes(undefined) / 2 ** 20 / atOnce;
  const machine = { supervisor: new Supervisor(), signal: halt.signal, megabytes };
  const failures = new Failures();
  const errors: unknown[] = [];
  const waiting = jobs.values();
  const work = async (): Promise<void> => {
    try {
      for (const job of waiting) {
        const failure = failures.before(job);
        const result = await (failure ? skipJob(job, failure) : runJob(job, machine));
        enforce(machine);
        if (giveUp) failures.note(job, result.status);
        onResult(result);
      }
    } catch (error) {
      errors.push(error);
      halt.abort();
    }
  };
  await Promise.all(Array.from({ length: Math.min(atOnce, jobs.length) }, work));
  signal.removeEventListener('abort', interrupt);
  machine.supervisor.close();
  if (errors.length > 0) throw errors[0];
}
