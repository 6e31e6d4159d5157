/**
 * Resumable work. Whatever may take long is a generator that counts its effort on a meter and yields when
 * the meter is due. Time limits, signals, progress, interleaving and repeatable runs all come from that.
 */

/** A computation that pauses with `if (meter.due) yield;` and calls others with `yield*`. */
export type Task<Result> = Generator<void, Result, void>;

/** One tick is about one visit to a clause or a node, some 10 ns. */
export const TICKS_PER_SECOND = 100_000_000;

export class Meter {
  /** Work done so far. */
  ticks = 0;
  /** The reading at which the running task should pause. */
  pauseAt = Infinity;

  get due(): boolean {
    return this.ticks >= this.pauseAt;
  }

  /** Counts work and tells whether to pause: `if (meter.spend(n)) yield;`. */
  spend(ticks: number): boolean {
    this.ticks += ticks;
    return this.ticks >= this.pauseAt;
  }
}

/** Advances a task by about `budget` ticks. */
export function step<Result>(task: Task<Result>, meter: Meter, budget: number): IteratorResult<void, Result> {
  meter.pauseAt = meter.ticks + budget;
  return task.next();
}

/**
 * Calls `visit` with each index below `count`, and pauses as its returned ticks fall due. V8 optimises a generator
 * whole, anew for each of its loops that gets hot. A loop that runs once is far cheaper to warm up this way.
 */
export function* sweep(count: number, meter: Meter, visit: (index: number) => number): Task<void> {
  for (let index = 0; index < count; index++) if (meter.spend(visit(index))) yield;
}

/** Runs a task to its end without a pause. */
export function complete<Result>(task: Task<Result>): Result {
  for (;;) {
    const progress = task.next();
    if (progress.done) return progress.value;
  }
}

/** Runs a task for at most about `budget` more ticks. If it returns nothing, the task can be resumed. */
export function* within<Result>(task: Task<Result>, meter: Meter, budget: number): Task<Result | undefined> {
  const end = meter.ticks + budget;
  while (meter.ticks < end) {
    const { pauseAt } = meter;
    meter.pauseAt = Math.min(pauseAt, end);
    let progress: IteratorResult<void, Result>;
    try {
      progress = task.next();
    } finally {
      meter.pauseAt = pauseAt;
    }
    if (progress.done) return progress.value;
    if (meter.due) yield;
  }
  return undefined;
}
