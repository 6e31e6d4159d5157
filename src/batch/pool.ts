/** Runs jobs on this machine, several at a time and in their order. */
import { hostname } from 'node:os';
import { memoryLimitBytes } from '../node/limits.js';
import { enforce } from '../work/drive.js';
import { Failures, type Job } from './jobs.js';
import { CannotStart, Supervisor } from './process/supervisor.js';
import { Workers } from './process/workers.js';
import type { Result } from './results.js';
import { runJob, skipJob } from './run-job.js';

export interface PoolOptions {
  readonly atOnce: number;
  readonly giveUp: boolean;
  readonly signal: AbortSignal;
  readonly onResult: (result: Result) => void;
  /** Tells of a program that cannot start. Its jobs get no result, and the others go on. */
  readonly onNotice: (message: string) => void;
}

/** The first error ends all runs, and is thrown once they have gone. */
export async function runPool(
  jobs: readonly Job[],
  { atOnce, giveUp, signal, onResult, onNotice }: PoolOptions,
): Promise<void> {
  if (jobs.length === 0) return;
  const halt = new AbortController();
  const interrupt = (): void => halt.abort(signal.reason);
  enforce({ signal });
  signal.addEventListener('abort', interrupt);

  const supervisor = new Supervisor();
  const workers = new Workers(supervisor);
  const machine = { supervisor, workers, signal: halt.signal, megabytes: megabytesForRuns() / atOnce };
  const unstarted = new Set<string>();
  const passOver = ({ contestant: { label } }: Job, error: unknown): undefined => {
    if (!(error instanceof CannotStart)) throw error;
    if (!unstarted.has(label)) onNotice(`${label} cannot start on ${hostname()}: ${error.message}`);
    unstarted.add(label);
  };
  const failures = new Failures();
  const errors: unknown[] = [];
  const waiting = jobs.values();
  const work = async (): Promise<void> => {
    try {
      for (const job of waiting) {
        const failure = failures.before(job);
        const result = await (failure
          ? skipJob(job, failure)
          : runJob(job, machine).catch((error) => passOver(job, error)));
        enforce(machine);
        if (!result) continue;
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
  await workers.close();
  supervisor.close();
  if (errors.length > 0) throw errors[0];
}

/** Under a tight limit, such as Slurm's `--mem`, the batch's own memory matters. */
function megabytesForRuns(): number {
  const bytes = memoryLimitBytes(undefined);
  return Math.max(bytes / 2, bytes - process.memoryUsage.rss()) / 2 ** 20;
}
