/** The calling thread and worker threads as a crew. It keeps the limits for all of them. */
import type { Worker } from 'node:worker_threads';
import { simplify } from '../engines/shared/circuits/simplify.js';
import { Attempt } from '../solver/parallel/attempt.js';
import { type Crew, type Ending, endsJob, type Job, type Report } from '../solver/parallel/crew.js';
import { LOCAL_LEASE } from '../solver/parallel/virtual-crew.js';
import type { Race } from '../solver/pipeline/race.js';
import { addProgress, type Stats } from '../work/context.js';
import type { CounterMove } from '../work/counter-moves.js';
import { enforce, limitReached, type Limits, untilStopped } from '../work/drive.js';
import { TICKS_PER_SECOND } from '../work/task.js';
import { heapRoom } from './heap.js';
import { receiveReport, sendFormula, sendRound } from './transfer.js';
import type { Briefing, Message, Order } from './worker.js';
import { startWorker } from './workers.js';

interface Thread {
  readonly worker: Worker;
  job?: Job;
  hasSpoken?: boolean;
  /** What it last reported. */
  bytes: number;
  stats: Stats;
}

export class ThreadCrew implements Crew {
  readonly shortestLease = LOCAL_LEASE;
  private readonly startedAt = performance.now();
  private readonly briefing: Briefing;
  private readonly limits: Limits;
  private readonly threads = new Set<Thread>();
  /** The calling thread's own job. */
  private home?: {
    readonly attempt: Attempt;
    readonly cancelling: AbortController;
    readonly over: Promise<void>;
  };
  private readonly reports: Report[] = [];
  private readonly leaving = new Set<Promise<unknown>>();
  private fault?: Error;
  private wake = (): void => {};

  constructor(
    private readonly race: Race,
    public size: number,
    limits: Limits,
  ) {
    this.briefing = { formula: sendFormula(race.formula), request: race.request };
    this.limits = {
      ...limits,
      outOfMemory: () => this.leaving.size === 0 && !!limits.outOfMemory?.() && !this.shed(),
    };
  }

  now(): number {
    return ((performance.now() - this.startedAt) / 1000) * TICKS_PER_SECOND;
  }

  start(job: Job, begun?: Race): void {
    if (!this.home) return this.startAtHome(job, begun);
    const { race } = this;
    try {
      const thread = [...this.threads].find((other) => !other.job) ?? this.hire();
      const rounds = job.lanes && race.shared.peek(simplify, race.formula)?.map(sendRound);
      thread.job = job;
      thread.worker.postMessage({ job, rounds } satisfies Order);
    } catch (error) {
      this.size--;
      this.takeBack(job, error as Error);
    }
  }

  pass(job: number, move: CounterMove): void {
    if (this.home?.attempt.job.id === job) this.home.attempt.race?.counterMoves.hear(move);
    for (const thread of this.threads)
      if (thread.job?.id === job) thread.worker.postMessage({ move } satisfies Order);
  }

  cancel(job: number): void {
    if (this.home?.attempt.job.id === job) this.home.cancelling.abort();
    for (const thread of this.threads)
      if (thread.job?.id === job) thread.worker.postMessage('cancel' satisfies Order);
  }

  async next(): Promise<Report> {
    for (;;) {
      if (this.fault) throw this.fault;
      enforce(this.limits);
      if (this.reports.length > 0) return this.reports.shift()!;
      await untilStopped(new Promise<void>((resolve) => (this.wake = resolve)), this.limits);
    }
  }

  async end(): Promise<void> {
    this.home?.cancelling.abort();
    for (const thread of this.threads) this.dismiss(thread);
    await Promise.all([this.home?.over, ...this.leaving]);
  }

  private startAtHome(job: Job, begun: Race | undefined): void {
    const attempt = new Attempt(this.race, job, (news) => this.report({ ...news, job: job.id }), begun);
    const cancelling = new AbortController();
    const over = attempt.finish({ ...this.limits, signal: cancelling.signal }).then(
      (ending) => {
        this.home = undefined;
        this.report({ ...ending, job: job.id });
      },
      (error) => this.fail(error),
    );
    this.home = { attempt, cancelling, over };
  }

  private hire(): Thread {
    const worker = startWorker(new URL(import.meta.url.replace(/[\w-]+\.js$/, 'worker.js')), this.briefing);
    const thread: Thread = { worker, bytes: 0, stats: {} };
    this.threads.add(thread);
    worker.on('message', (message: Message) => this.threads.has(thread) && this.hear(thread, message));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      if (!this.threads.has(thread)) return;
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') return this.loseToMemory(thread);
      if (thread.hasSpoken) return this.fail(error);
      this.dismiss(thread);
      this.takeBack(thread.job!, error);
    });
    return thread;
  }

  private hear(thread: Thread, message: Message): void {
    const { observer } = this.race;
    thread.hasSpoken = true;
    if (message.kind === 'log') observer.log(message.line);
    else if (message.kind === 'progress') {
      thread.stats = addProgress(observer.stats, thread.stats, message.stats);
      thread.bytes = message.bytes;
    } else {
      if (endsJob(message)) thread.job = undefined;
      this.report(receiveReport(message));
    }
  }

  /** The job of a worker that cannot start. Lanes join those of the calling thread, which may never be free. */
  private takeBack({ id, lanes }: Job, { message }: Error): void {
    const joins = lanes && this.home?.attempt.race === this.race;
    this.race.observer.log(`going on with one thread fewer: ${message}`);
    if (joins) this.race.enter(lanes);
    this.report({ job: id, kind: joins ? 'open' : 'returned' });
  }

  /** At the memory limit the workers leave first, the largest before the others. False if none is left. */
  private shed(): boolean {
    // The calling thread's heap is its own, so no worker's leaving would help there.
    if (this.threads.size === 0 || heapRoom() < 0) return false;
    this.loseToMemory([...this.threads].reduce((a, b) => (b.bytes > a.bytes ? b : a)));
    return true;
  }

  /** A part goes back. Lanes on the whole formula drop out, since they would fill the memory again. */
  private loseToMemory(thread: Thread): void {
    const { reason, message } = limitReached('memory');
    const ending: Ending = thread.job?.lanes ? { kind: 'stopped', reason, message } : { kind: 'returned' };
    this.race.observer.log(`the largest thread drops out: ${message}`);
    this.dismiss(thread);
    this.size = this.threads.size + 1;
    if (thread.job) this.report({ ...ending, job: thread.job.id });
  }

  private dismiss(thread: Thread): void {
    this.threads.delete(thread);
    this.size--;
    const gone: Promise<unknown> = thread.worker.terminate().then(() => this.leaving.delete(gone));
    this.leaving.add(gone);
  }

  private report(report: Report): void {
    this.reports.push(report);
    this.wake();
  }

  private fail(error: Error): void {
    this.fault ??= error;
    this.wake();
  }
}
