/** Which jobs of a batch have a result. It takes in what earlier runs left, and records each new result once. */
import { enforce } from '../work/drive.js';
import { OptionError } from '../work/errors.js';
import { digestOf } from './instances.js';
import { Failures, type Job, runKey } from './jobs.js';
import type { ResultsFile } from './results-file.js';
import { type Conditions, type Result, withoutDetails } from './results.js';
import { skipJob } from './run-job.js';

export interface LedgerOptions {
  readonly giveUp: boolean;
  /** Drop results that were made under other conditions, rather than refuse to go on. */
  readonly redo: boolean;
  readonly signal: AbortSignal;
  readonly onResult: (result: Result) => void;
}

export class Ledger {
  private readonly jobsByKey = new Map<string, Job>();
  private readonly results = new Map<Job, Result>();
  /** The runs in the file that belong to other batches. They stay there, and do not count. */
  private readonly foreignKeys = new Set<string>();

  constructor(
    private readonly jobs: readonly Job[],
    private readonly file: ResultsFile | undefined,
    private readonly options: LedgerOptions,
  ) {
    for (const job of jobs) this.jobsByKey.set(runKey(job.instance.file, job.contestant.label), job);
  }

  /** In the order of the jobs, and under today's names and expectations. */
  finished(): Result[] {
    return this.jobs.filter((job) => this.results.has(job)).map((job) => this.results.get(job)!);
  }

  async resume(): Promise<void> {
    const earlier: Result[] = [];
    await this.file?.recover((result) => earlier.push(withoutDetails(result)));
    const dropped = new Set<number>();
    for (const [index, result] of earlier.entries()) {
      enforce(this.options);
      const job = this.jobsByKey.get(keyOf(result));
      // A skipped job was never tried, and its reason to be skipped may have gone.
      const isUntried = result.status === 'skipped' && (!this.options.giveUp || this.options.redo);
      if (!job) this.foreignKeys.add(keyOf(result));
      else if (isUntried || !(await this.standsFor(job, result))) dropped.add(index);
      else this.keep(job, result);
    }
    if (dropped.size > 0) await this.file?.remove(dropped);
  }

  /** Records a result of this run. */
  record(result: Result): void {
    const job = this.jobsByKey.get(keyOf(result))!;
    if (this.results.has(job)) return;
    this.file?.append(result);
    this.options.onResult(this.keep(job, result));
  }

  /** Records a result that an earlier run of the batch set going. */
  async adopt(result: Result): Promise<void> {
    const job = this.jobsByKey.get(keyOf(result));
    if (job) {
      if (await this.standsFor(job, result)) this.record(result);
    } else if (!this.foreignKeys.has(keyOf(result))) {
      this.foreignKeys.add(keyOf(result));
      this.file?.append(result);
    }
  }

  /** The jobs still to run. Those behind a failure that is already known are recorded as skipped. */
  async pending(): Promise<Job[]> {
    const failures = new Failures();
    if (this.options.giveUp) for (const [job, { status }] of this.results) failures.note(job, status);
    const pending: Job[] = [];
    for (const job of this.jobs.filter((candidate) => !this.results.has(candidate))) {
      const failure = failures.before(job);
      if (failure) this.record(await skipJob(job, failure));
      else pending.push(job);
    }
    return pending;
  }

  private keep(job: Job, result: Result): Result {
    const { file, family, expected } = job.instance;
    const kept = { ...withoutDetails(result), file, family, expected };
    this.results.set(job, kept);
    return kept;
  }

  private async standsFor(job: Job, result: Result): Promise<boolean> {
    const change = changeBetween(result, { ...job.contestant, digest: await digestOf(job.instance.file) });
    // The result of a file that could not be read is worth nothing once the file is mended.
    if (!change || this.options.redo || result.status === 'unreadable') return !change;
    throw new OptionError(
      `${this.file?.path} holds a run of ${result.solver} on ${result.file} ${change}. ` +
        'Choose another --out or label, or pass --redo to replace such runs.',
    );
  }
}

function keyOf(result: Result): string {
  return runKey(result.file, result.solver);
}

function changeBetween(then: Conditions, now: Conditions): string | undefined {
  const limit = (name: 'timeout' | 'memoryLimit', unit: string): string =>
    [then[name], now[name]].map((value) => (value === null ? 'none' : `${value} ${unit}`)).join(', now ');
  if (then.timeout !== now.timeout) return `with another time limit (${limit('timeout', 's')})`;
  if (then.memoryLimit !== now.memoryLimit)
    return `with another memory limit (${limit('memoryLimit', 'MB')})`;
  if (then.options !== now.options) return `with other options (${then.options}, now ${now.options})`;
  if (then.build !== now.build) return 'by another build of the solver';
  if (then.digest !== now.digest) return 'from before that file changed';
  return undefined;
}
