/** Runs the pending jobs of a batch as Slurm job arrays, merges their results as they come, and resubmits what is lost. */
import { setTimeout as sleep } from 'node:timers/promises';
import { enforce } from '../../work/drive.js';
import { deal, type Job } from '../jobs.js';
import type { Ledger } from '../ledger.js';
import { arraySizeLimit, cancel, clustersIn, submit } from './client.js';
import { QueueWatch } from './queue-watch.js';
import { Submission } from './submission.js';

const DEFAULT_TASKS = 100;
const MOST_FRUITLESS_ARRAYS = 2;
const MOST_LOSSES_SHOWN = 10;

export interface SlurmOptions {
  /** Passed on to sbatch. */
  readonly sbatch: readonly string[];
  /** The most tasks in an array. */
  readonly tasks?: number;
}

interface Setting extends SlurmOptions {
  readonly out: string;
  readonly atOnce?: number;
  readonly giveUp: boolean;
  readonly signal: AbortSignal;
  readonly onNotice: (message: string) => void;
}

export async function runOnSlurm(ledger: Ledger, setting: Setting): Promise<void> {
  const clusters = clustersIn(setting.sbatch);
  const earlier = Submission.find(setting.out, clusters);
  if (earlier) {
    setting.onNotice(`taking over the Slurm job ${earlier.name} of an earlier batch`);
    await follow(earlier, ledger, setting);
    earlier.remove();
  }
  let pending = await ledger.pending();
  for (let fruitless = 0; pending.length > 0 && fruitless < MOST_FRUITLESS_ARRAYS;) {
    const tasks = Math.min(setting.tasks ?? DEFAULT_TASKS, await arraySizeLimit(clusters));
    const hands = deal(pending, tasks, setting.giveUp);
    const submission = await send(hands, setting);
    await follow(submission, ledger, setting);
    const left = await ledger.pending();
    reportLosses(submission, hands, new Set(left), setting);
    submission.remove();
    fruitless = left.length < pending.length ? 0 : fruitless + 1;
    pending = left;
  }
}

async function send(hands: readonly Job[][], setting: Setting): Promise<Submission> {
  enforce(setting);
  const jobs = hands.flat();
  const submission = await Submission.create(setting.out, hands, setting.giveUp);
  // Of two options for the same thing, sbatch takes the later.
  const options = [
    `--cpus-per-task=${jobs.reduce((most, job) => Math.max(most, job.contestant.threads), 1)}`,
    ...setting.sbatch,
    `--array=0-${hands.length - 1}${setting.atOnce ? `%${setting.atOnce}` : ''}`,
    `--output=${submission.logPattern}`,
  ];
  await submission.locate(clustersIn(setting.sbatch));
  const { number, cluster } = await submit(submission.name, options, submission.script).catch(
    async (error) => {
      // A controller that answers too late may have taken the job all the same.
      await cancel(submission).catch(() => {});
      submission.remove();
      throw error;
    },
  );
  if (cluster) await submission.locate(cluster);
  const where = cluster ? ` on cluster ${cluster}` : '';
  setting.onNotice(`submitted Slurm job ${number}${where} (runs: ${jobs.length}, tasks: ${hands.length})`);
  return submission;
}

/** Ends when the tasks have. On an error they run on, and the next batch takes them over. */
async function follow(submission: Submission, ledger: Ledger, { signal, onNotice }: Setting): Promise<void> {
  const merge = async (): Promise<void> => {
    for await (const result of submission.harvest()) await ledger.adopt(result);
  };
  const watch = new QueueWatch(submission, onNotice);
  while (!signal.aborted) {
    const tasks = await watch.look();
    await merge();
    if (tasks?.length === 0) return;
    await sleep(watch.millisecondsToWait(), undefined, { signal }).catch(() => {});
  }

  onNotice(`cancelling the Slurm job ${submission.name}`);
  await watch.cancelAndWait();
  await merge();
  submission.remove();
  enforce({ signal });
}

function reportLosses(
  submission: Submission,
  hands: readonly Job[][],
  left: Set<Job>,
  { onNotice }: Setting,
): void {
  const losses = hands
    .map((jobs, task) => ({ task, runs: jobs.filter((job) => left.has(job)).length }))
    .filter(({ runs }) => runs > 0);
  for (const { task, runs } of losses.slice(0, MOST_LOSSES_SHOWN)) {
    onNotice(`task ${task} was lost with ${runs} of its runs undone: ${submission.lastLogLine(task)}`);
  }
  if (losses.length > MOST_LOSSES_SHOWN)
    onNotice(`${losses.length - MOST_LOSSES_SHOWN} more tasks were lost`);
}
