/** Slurm tasks as a crew. Each job is one Slurm job, and all of a run share one name. */
import { opendirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cancel, clustersIn, submit } from '../batch/slurm/client.js';
import { lastLogLine } from '../batch/slurm/log.js';
import { QueueWatch } from '../batch/slurm/queue-watch.js';
import type { Run } from '../solver/parallel/attempt.js';
import type { Crew, Ending, Job, Report } from '../solver/parallel/crew.js';
import { partAt } from '../solver/parallel/part.js';
import { addProgress } from '../work/context.js';
import { drive, enforce, type Limits } from '../work/drive.js';
import { OptionError } from '../work/errors.js';
import { Meter, TICKS_PER_SECOND } from '../work/task.js';
import { Tickets } from './tickets.js';
import type { Parts } from './work-folder.js';

const MILLISECONDS_BETWEEN_LOOKS = 250;
/** For each task: so many losses in a row, with no job ending between them, are no bad luck. */
const MOST_LOSSES = 3;
/** The clocks of the nodes may be ahead of the driver's. */
const MILLISECONDS_OF_GRACE = 60_000;

export interface ClusterOptions {
  readonly tasks: number;
  readonly sbatch: readonly string[];
  /** Megabytes for each task. */
  readonly memoryLimit?: number;
  readonly onNotice: (message: string) => void;
}

interface Sent {
  readonly job: Job;
  readonly number: string;
  /** The looks at the queue that did not show it. Its files may take longer to appear than it took to leave. */
  missed: number;
}

export class SlurmCrew implements Crew {
  readonly size: number;
  readonly shortestLease = 20 * TICKS_PER_SECOND;
  private readonly startedAt = performance.now();
  private readonly tickets: Tickets;
  private readonly watch: QueueWatch;
  private readonly unsent = new Map<number, Job>();
  private readonly sent = new Map<number, Sent>();
  private readonly unwanted: string[] = [];
  private readonly reports: Report[] = [];
  private hasSubmitted = false;
  private lookAt = 0;
  private losses = 0;

  constructor(
    private readonly run: Run,
    private readonly parts: Parts,
    private readonly options: ClusterOptions,
  ) {
    this.size = options.tasks;
    this.tickets = new Tickets(parts.folder);
    this.watch = new QueueWatch(this.tickets, options.onNotice);
  }

  /** Ends the tasks that a killed driver has left. What they have finished stays. */
  static async clearUp(workFolder: string, onNotice: (message: string) => void): Promise<void> {
    for (const tickets of Tickets.findAll(workFolder)) {
      onNotice(`cancelling the Slurm jobs ${tickets.name} of an earlier run`);
      await cancel(tickets).catch((error) => onNotice(error.message));
      tickets.remove();
    }
  }

  now(): number {
    return ((performance.now() - this.startedAt) / 1000) * TICKS_PER_SECOND;
  }

  start(job: Job): void {
    this.unsent.set(job.id, job);
  }

  cancel(job: number): void {
    const sent = this.sent.get(job);
    if (sent) this.unwanted.push(sent.number);
    if (sent || this.unsent.delete(job)) this.close(job, { kind: 'open' });
  }

  async next(limits: Limits): Promise<Report> {
    for (;;) {
      enforce(limits);
      if (this.reports.length > 0) return this.reports.shift()!;
      // A task whose ticket is gone ends by itself, should this fail.
      if (this.unwanted.length > 0) await cancel(this.tickets, this.unwanted.splice(0)).catch(() => {});
      const [job] = this.unsent.values();
      if (job) await this.send(job, limits);
      else await this.look();
    }
  }

  async end(): Promise<void> {
    if (this.hasSubmitted)
      await this.watch.cancelAndWait().catch((error) => this.options.onNotice(error.message));
    this.tickets.remove();
  }

  /** The driver looks ahead itself, so that the tree grows while tasks wait in the queue. */
  private async send(job: Job, limits: Limits): Promise<void> {
    const meter = new Meter();
    const part = job.lanes
      ? undefined
      : await drive(partAt(this.run.formula, job.path, meter), meter, limits);
    this.unsent.delete(job.id);
    if (part?.split !== undefined) {
      this.reports.push({ job: job.id, kind: 'split', literal: part.split });
      if (job.lease === 0) return this.close(job.id, { kind: 'open' });
    }
    const { tickets } = this;
    const isFirst = !this.hasSubmitted;
    if (isFirst) await this.prepare(limits);
    await tickets.issue(job);
    // Of two options for the same thing, sbatch takes the later. The driver hands out lost jobs again itself.
    const options = [
      ...['--cpus-per-task=1', '--no-requeue', ...this.options.sbatch],
      ...(tickets.clusters ? [`--clusters=${tickets.clusters}`] : []),
      `--output=${tickets.fileOf(job.id, 'log').replaceAll('%', '%%')}`,
    ];
    this.hasSubmitted = true;
    const { number, cluster } = await submit(tickets.name, options, tickets.script, [String(job.id)]);
    this.sent.set(job.id, { job, number, missed: 0 });
    if (!isFirst) return;
    if (cluster) await tickets.locate(cluster);
    this.options.onNotice(`submitting Slurm jobs named ${tickets.name}, at most ${this.size} at a time`);
  }

  private async prepare({ deadline }: Limits): Promise<void> {
    const { memoryLimit, sbatch } = this.options;
    const endAt = deadline && Date.now() + deadline - performance.now() + MILLISECONDS_OF_GRACE;
    await this.tickets.create(this.run, this.parts, { endAt, memoryLimit });
    await this.tickets.locate(clustersIn(sbatch));
  }

  private async look(): Promise<void> {
    await sleep(MILLISECONDS_BETWEEN_LOOKS);
    if (performance.now() >= this.lookAt) {
      const queue = await this.watch.look();
      this.lookAt = performance.now() + this.watch.millisecondsToWait();
      for (const sent of queue ? this.sent.values() : [])
        sent.missed = queue!.some(({ id }) => id === sent.number) ? 0 : sent.missed + 1;
    }
    // Opening a folder makes NFS ask the server, whereas it may remember for long that a file was missing.
    for (const folder of [this.tickets.folder, join(this.parts.folder, 'parts')])
      opendirSync(folder).closeSync();
    for (const sent of this.sent.values()) {
      const ending = this.endingOf(sent);
      if (ending) this.losses = 0;
      if (ending || sent.missed > 1) this.close(sent.job.id, ending ?? this.lose(sent));
    }
  }

  /** A task that has left the queue may have kept its part and got no further. */
  private endingOf({ job, missed }: Sent): Ending | undefined {
    const stub = this.tickets.stubOf(job.id);
    const decision = stub || missed > 0 ? this.parts.find(job.path)?.decision : undefined;
    const ending: Ending | undefined = decision
      ? { kind: 'decided', decision }
      : stub?.ending.kind === 'decided'
        ? undefined
        : stub?.ending;
    if (ending && stub) addProgress(this.run.observer.stats, {}, stub.stats);
    return ending;
  }

  private lose({ job, number }: Sent): Ending {
    const why = lastLogLine(this.tickets.fileOf(job.id, 'log'));
    if (++this.losses > MOST_LOSSES * this.size)
      throw new OptionError(`${this.losses} Slurm jobs in a row were lost, the last with: ${why}`);
    this.options.onNotice(`Slurm job ${number} was lost, and its work is handed out again: ${why}`);
    return { kind: 'returned' };
  }

  private close(job: number, ending: Ending): void {
    this.sent.delete(job);
    this.tickets.withdraw(job);
    this.reports.push({ ...ending, job });
  }
}
