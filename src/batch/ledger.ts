/** Which jobs of a batch have a result. It takes in what earlier runs left, and records each new result once. */
import { enforce } from '../work/drive.js';
import { OptionError } from '../work/errors.js';
import { digestOf } from './file-bytes.js';
import { Failures, type Job, jobFinder, runKey } from './jobs.js';
import { neverStarted } from './outcome.js';
import type { ResultsFile } from './results-file.js';
import { type Brief, type Conditions, isFailure, type Result } from './results.js';
import { skipJob } from './run-job.js';

export interface LedgerOptions {
  readonly giveUp: boolean;
  /** Drop results that were made under other conditions, rather than refuse to go on. */
  readonly redo: boolean;
  readonly signal: AbortSignal;
  readonly onResult: (result: Brief) => void;
  readonly onNotice: (message: string) => void;
  /** The user has not said how many threads a run gets. */
  readonly hasDefaultThreads?: boolean;
}

const THREADS = /--threads \d+/;

type Summary = Pick<Result, 'answer' | 'status' | 'verified' | 'reused' | 'message'>;

/** Whole results go to the file alone. What stays in memory is a few dozen bytes a job. */
export class Ledger {
  private readonly placeOf: (key: string) => number | undefined;
  /** By place, for the jobs that have a result. Equal summaries are one object. */
  private readonly summaries: (Summary | undefined)[];
  private readonly distinctSummaries = new Map<string, Summary>();
  private readonly seconds: Float64Array;
  /** The runs in the file that belong to other batches. They stay there, and do not count. */
  private readonly foreignKeys = new Set<string>();

  constructor(
    private readonly jobs: readonly Job[],
    private readonly file: ResultsFile | undefined,
    private readonly options: LedgerOptions,
  ) {
    this.placeOf = jobFinder(jobs);
    this.summaries = jobs.map(() => undefined);
    this.seconds = new Float64Array(jobs.length);
  }

  get missing(): number {
    return this.summaries.reduce((count, summary) => count + Number(!summary), 0);
  }

  /** In the order of the jobs, and under today's names and expectations. */
  *finished(): Generator<Brief> {
    for (const place of this.jobs.keys()) if (this.summaries[place]) yield this.briefAt(place);
  }

  async resume(): Promise<void> {
    const dropped = new Set<number>();
    let count = 0;
    const { signal, giveUp, redo, onNotice } = this.options;
    const onSilence = (holder: string, seconds: number): void =>
      onNotice(
        `${this.file?.path} is locked by ${holder}; taking it over if that stays silent for ${seconds} s`,
      );
    const takeIn = async (result: Result): Promise<void> => {
      enforce(this.options);
      const place = this.placeOf(keyOf(result));
      // A skipped job was never tried, and its reason to be skipped may have gone.
      const isUntried = result.status === 'skipped' ? !giveUp || redo : redo && neverStarted(result);
      if (place === undefined) this.foreignKeys.add(keyOf(result));
      else if (isUntried || !(await this.standsFor(this.jobs[place], result))) dropped.add(count);
      else this.keep(place, result);
      count++;
    };
    await this.file?.recover(takeIn, { signal, onSilence });
    if (dropped.size > 0) await this.file?.remove(dropped);
  }

  /** Records a result of this run. */
  record(result: Result): void {
    const place = this.placeOf(keyOf(result))!;
    if (this.summaries[place]) return;
    this.file?.append(result);
    this.keep(place, result);
    this.options.onResult(this.briefAt(place));
  }

  /** Records a result that an earlier run of the batch set going. */
  async adopt(result: Result): Promise<void> {
    const place = this.placeOf(keyOf(result));
    if (place !== undefined) {
      if (await this.standsFor(this.jobs[place], result)) this.record(result);
    } else if (!this.foreignKeys.has(keyOf(result))) {
      this.foreignKeys.add(keyOf(result));
      this.file?.append(result);
    }
  }

  /** The jobs still to run. Those behind a failure that is already known are recorded as skipped. */
  async pending(): Promise<Job[]> {
    const failures = new Failures();
    const pending: Job[] = [];
    for (const [place, job] of this.jobs.entries()) {
      const summary = this.summaries[place];
      const failure = failures.before(job);
      if (!summary && failure) this.record(await skipJob(job, failure));
      else if (!summary) pending.push(job);
      else if (this.options.giveUp) failures.note(job, summary.status);
    }
    return pending;
  }

  private keep(place: number, { answer, status, verified, reused, message, seconds }: Result): void {
    const summary = { answer, status, verified, reused, message: isFailure(status) ? message : undefined };
    const key = JSON.stringify(summary);
    if (!this.distinctSummaries.has(key)) this.distinctSummaries.set(key, summary);
    this.summaries[place] = this.distinctSummaries.get(key);
    this.seconds[place] = seconds;
  }

  private briefAt(place: number): Brief {
    const { file, family, expected } = this.jobs[place].instance;
    const { label: solver, options, build, timeout, memoryLimit } = this.jobs[place].contestant;
    const seconds = this.seconds[place];
    return {
      file,
      family,
      expected,
      solver,
      options,
      build,
      timeout,
      memoryLimit,
      seconds,
      ...this.summaries[place]!,
    };
  }

  private async standsFor(job: Job, result: Result): Promise<boolean> {
    const now = { ...job.contestant, digest: await digestOf(job.instance.file) };
    // Adding or dropping `--reuse` changes the default number of threads, and must not keep a batch from resuming.
    if (this.options.hasDefaultThreads && (result.reused !== undefined) !== !!now.reuse)
      now.options = now.options.replace(THREADS, (own) => THREADS.exec(result.options)?.[0] ?? own);
    const change = changeBetween(result, now);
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
