/** What the scheduler and its workers say to each other. All of it is plain data but a strategy's circuit. */
import type { Literal } from '../../formula/literal.js';
import type { CounterMove } from '../../work/counter-moves.js';
import type { Limits } from '../../work/drive.js';
import type { StopReason } from '../../work/errors.js';
import type { Decision, Lane } from '../pipeline/lane.js';
import type { Race } from '../pipeline/race.js';

/** The literals that were chosen on the way to a part. The whole formula has none. */
export type Path = readonly Literal[];

export interface Job {
  readonly id: number;
  readonly path: Path;
  /** These lanes race on the whole formula. Without them, `auto` takes the part, and says how to split it. */
  readonly lanes?: readonly Lane[];
  /** The ticks after which a part that can be split is given up. */
  readonly lease: number;
  /** The engine that decided the latest part. */
  readonly favourite?: string;
  /** The latest that other jobs have told of. */
  readonly counterMoves?: readonly CounterMove[];
}

/** What a job tells while it goes on. */
export type News =
  | { readonly kind: 'split'; readonly literal: Literal }
  /** The player of the outermost block loses with every first move that holds these literals. */
  | { readonly kind: 'losing'; readonly move: readonly Literal[] }
  | { readonly kind: 'counter-move'; readonly move: CounterMove };

export type Ending =
  | { readonly kind: 'decided'; readonly decision: Decision }
  /** Its lease ran out, or it was cancelled. */
  | { readonly kind: 'open' }
  /** Its worker was lost, so another may take it. */
  | { readonly kind: 'returned' }
  | { readonly kind: 'stopped'; readonly reason: StopReason; readonly message: string };

export type Report = { readonly job: number } & (News | Ending);

/** Whether the report is its job's last, so that the worker is free. */
export function endsJob({ kind }: Pick<Report, 'kind'>): boolean {
  return kind !== 'split' && kind !== 'losing' && kind !== 'counter-move';
}

/** Workers that take one job at a time: threads, Slurm tasks, or turns on one thread. */
export interface Crew {
  /** It may shrink. */
  readonly size: number;
  /** The lease, in ticks, that is worth the cost of handing a job over. */
  readonly shortestLease: number;
  /** The time since the start, in ticks. */
  now(): number;
  /** `begun` is a race of the job's lanes on the calling thread, which the crew may go on with. */
  start(job: Job, begun?: Race): void;
  /** Passes a move on to a running job, where the crew can reach it. */
  pass?(job: number, move: CounterMove): void;
  /** The job still reports an ending. */
  cancel(job: number): void;
  /** Throws `Stopped` at a limit. */
  next(limits: Limits): Promise<Report>;
  /** No worker outlives this call. */
  end(): Promise<void>;
}

export interface FinishedPart {
  readonly path: Path;
  readonly decision: Decision;
}

/** Where finished parts outlast a run. */
export interface Checkpoints {
  restore(): Iterable<FinishedPart>;
  keep(part: FinishedPart): Promise<void>;
}
