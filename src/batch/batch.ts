/** A whole evaluation: find the instances, plan the jobs, take in earlier results, and run the rest here or on Slurm. */
import { defaultThreads } from '../node/host.js';
import { checkOutputPath } from '../node/output.js';
import { OptionError, Stopped } from '../work/errors.js';
import { enter, type Entries } from './contestants.js';
import { readExpected } from './expected.js';
import { findInstances, type Instance } from './instances.js';
import { deal, type Job, planJobs } from './jobs.js';
import { Ledger } from './ledger.js';
import { runPool } from './pool.js';
import { ResultsFile } from './results-file.js';
import type { Brief, Result, Truth } from './results.js';
import type { SlurmOptions } from './slurm/cluster.js';

export interface BatchOptions extends Entries {
  readonly paths: readonly string[];
  readonly recurse: boolean;
  readonly out?: string;
  /** Runs at a time. */
  readonly jobs?: number;
  readonly giveUp: boolean;
  readonly redo: boolean;
  /** A table of known answers. */
  readonly expected?: string;
  /** The answer of every instance. */
  readonly expect?: Truth;
  /** `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  readonly slurm?: SlurmOptions;
  readonly signal: AbortSignal;
}

export interface BatchObserver {
  /** Comes once, with the results that are already there. */
  onStart(total: number, resumed: Iterable<Brief>): void;
  onResult(result: Brief): void;
  onNotice(message: string): void;
}

export interface BatchOutcome {
  /** Those of one instance come together. */
  readonly results: () => Iterable<Brief>;
  /** The jobs without a result: the batch was interrupted, their program cannot start, or Slurm lost them. */
  readonly missing: number;
}

export async function runBatch(options: BatchOptions, observer: BatchObserver): Promise<BatchOutcome> {
  const { out, slurm, giveUp, signal } = options;
  if (slurm && !out) throw new OptionError('--slurm needs --out, in a folder that the nodes share');
  const jobs = await plan(options, observer);
  const file = out === undefined ? undefined : new ResultsFile(out);
  const onNotice = (message: string): void => observer.onNotice(message);
  const ledger = new Ledger(jobs, file, {
    ...options,
    hasDefaultThreads: options.options.threads === undefined,
    onResult: (result) => observer.onResult(result),
    onNotice,
  });
  try {
    await ledger.resume();
    observer.onStart(jobs.length, ledger.finished());
    if (slurm) {
      const { runOnSlurm } = await import('./slurm/cluster.js');
      await runOnSlurm(ledger, { ...slurm, out: out!, atOnce: options.jobs, giveUp, signal, onNotice });
    } else {
      const onResult = (result: Result): void => ledger.record(result);
      await runPool(await ledger.pending(), {
        atOnce: options.jobs ?? 1,
        giveUp,
        signal,
        onResult,
        onNotice,
      });
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  } finally {
    file?.close();
  }
  return { results: () => ledger.finished(), missing: ledger.missing };
}

async function plan(options: BatchOptions, observer: BatchObserver): Promise<Job[]> {
  const { shard, expected, signal } = options;
  const contestantsIn = await enter({
    ...options,
    options: { threads: threadsFor(options), ...options.options },
  });
  const instances = await findInstances(options.paths, options.recurse, { signal });
  checkOutputPath(options.out, expected ? [expected] : []);
  for (const { file } of instances) checkOutputPath(options.out, [file]);
  for (const instance of instances) instance.expected = options.expect;
  if (expected) await expectFrom(expected, instances, observer);
  const jobs = await planJobs(instances, contestantsIn);
  return shard ? (deal(jobs, shard.count, options.giveUp)[shard.index - 1] ?? []) : jobs;
}

/** The threads are among a result's options, so a higher default would keep stored batches from going on. */
const MOST_DEFAULT_THREADS = 4;

/** The cores of the machine that submits say nothing about the nodes, and a worker's further threads start cold. */
function threadsFor({ slurm, reuse, jobs }: BatchOptions): number {
  return slurm || reuse ? 1 : Math.min(MOST_DEFAULT_THREADS, defaultThreads(jobs));
}

async function expectFrom(
  table: string,
  instances: readonly Instance[],
  observer: BatchObserver,
): Promise<void> {
  const answers = await readExpected(
    table,
    instances.map(({ file }) => file),
  );
  for (const instance of instances) instance.expected = answers.get(instance.file);
  const unlisted = instances.length - answers.size;
  if (unlisted > 0) observer.onNotice(`${table} has no row for ${unlisted} of ${instances.length} instances`);
}
