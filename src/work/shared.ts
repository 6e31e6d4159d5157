/** Work that several engines of one run need, done once. Whoever waits for it advances it, and pays for that part. */
import { Meter, step, type Task } from './task.js';

/** Its result must be left unchanged, since others read it too. */
export type Job<Subject, Result, Aids extends unknown[] = []> = (
  subject: Subject,
  meter: Meter,
  ...aids: Aids
) => Task<Result>;

interface Entry {
  readonly meter: Meter;
  readonly task: Task<unknown>;
  outcome?: { readonly value: unknown } | { readonly error: unknown };
}

export class SharedWork {
  /** By subject, and then by job. */
  private readonly entries = new WeakMap<object, Map<unknown, Entry>>();

  /** The aids must follow from the subject, such as the results of earlier jobs on it. */
  *once<Subject extends object, Result, Aids extends unknown[]>(
    job: Job<Subject, Result, Aids>,
    subject: Subject,
    meter: Meter,
    ...aids: Aids
  ): Task<Result> {
    const entry = this.entryFor(job, subject, (own) => job(subject, own, ...aids));
    while (!entry.outcome) {
      const before = entry.meter.ticks;
      try {
        const progress = step(entry.task, entry.meter, meter.pauseAt - meter.ticks);
        if (progress.done) entry.outcome = { value: progress.value };
      } catch (error) {
        entry.outcome = { error };
      }
      if (meter.spend(entry.meter.ticks - before)) yield;
    }
    if ('error' in entry.outcome) throw entry.outcome.error;
    return entry.outcome.value as Result;
  }

  /** The job's result, if it is done. */
  peek<Subject extends object, Result>(job: Job<Subject, Result>, subject: Subject): Result | undefined {
    const outcome = this.entries.get(subject)?.get(job)?.outcome;
    return outcome && 'value' in outcome ? (outcome.value as Result) : undefined;
  }

  /** Takes a result that another thread has worked out. */
  supply<Subject extends object, Result>(job: Job<Subject, Result>, subject: Subject, value: Result): void {
    this.entryFor(job, subject, (own) => job(subject, own)).outcome = { value };
  }

  private entryFor(job: unknown, subject: object, start: (meter: Meter) => Task<unknown>): Entry {
    const jobs = this.entries.get(subject) ?? new Map<unknown, Entry>();
    this.entries.set(subject, jobs);
    if (!jobs.has(job)) {
      const meter = new Meter();
      jobs.set(job, { meter, task: start(meter) });
    }
    return jobs.get(job)!;
  }
}
