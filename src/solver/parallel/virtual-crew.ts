/** Workers that take turns on the calling thread, on a clock of counted work. A run with them repeats exactly. */
import type { CounterMove } from '../../work/counter-moves.js';
import { enforce, type Limits } from '../../work/drive.js';
import { TICKS_PER_SECOND } from '../../work/task.js';
import type { Race } from '../pipeline/race.js';
import { Attempt, type Run } from './attempt.js';
import type { Crew, Job, Report } from './crew.js';

/** The shortest lease on one machine. */
export const LOCAL_LEASE = 0.2 * TICKS_PER_SECOND;

/** In ticks. A simulation charges what real workers would lose. */
export interface Terms {
  /** For a worker's first job. */
  readonly startUp?: number;
  /** For every job. */
  readonly handOver?: number;
}

interface Turn {
  /** Absent once the job has ended. */
  attempt?: Attempt;
  /** What it has said by its `clock`. */
  readonly reports: Report[];
  clock: number;
}

export class VirtualCrew implements Crew {
  readonly shortestLease = LOCAL_LEASE;
  private readonly turns = new Map<number, Turn>();
  private clock = 0;
  private warmWorkers = 0;

  constructor(
    private readonly run: Run,
    readonly size: number,
    private readonly terms: Terms = {},
  ) {}

  now(): number {
    return this.clock;
  }

  start(job: Job, begun?: Race): void {
    const { startUp = 0, handOver = 0 } = this.terms;
    const reports: Report[] = [];
    const attempt = new Attempt(this.run, job, (news) => reports.push({ ...news, job: job.id }), begun);
    const isCold = this.turns.size === this.warmWorkers;
    if (isCold) this.warmWorkers++;
    const delay = begun ? 0 : handOver + (isCold ? startUp : 0);
    this.turns.set(job.id, { attempt, reports, clock: this.clock + delay });
  }

  pass(job: number, move: CounterMove): void {
    this.turns.get(job)?.attempt?.race?.counterMoves.hear(move);
  }

  cancel(job: number): void {
    this.turns.set(job, { reports: [{ job, kind: 'open' }], clock: this.clock });
  }

  async next(limits: Limits): Promise<Report> {
    for (;;) {
      enforce(limits);
      const [job, turn] = [...this.turns].reduce((best, other) =>
        other[1].clock < best[1].clock ? other : best,
      );
      const { attempt, reports } = turn;
      this.clock = turn.clock;
      if (!attempt && reports.length === 1) this.turns.delete(job);
      if (reports.length > 0) return reports.shift()!;
      const before = attempt!.work;
      const ending = await attempt!.advance(1, limits);
      turn.clock += attempt!.work - before;
      if (!ending) continue;
      reports.push({ ...ending, job });
      turn.attempt = undefined;
    }
  }

  async end(): Promise<void> {
    this.turns.clear();
  }
}
