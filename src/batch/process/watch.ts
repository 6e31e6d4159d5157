/** Measures one run, and kills its processes at a limit. Its clock stops while the job is suspended. */
import type { Pauses } from './pauses.js';
import type { ProcessTree, Usage } from './tree.js';

const MILLISECONDS_BETWEEN_SAMPLES = 100;

export interface Bounds {
  readonly seconds: number;
  readonly megabytes: number;
  readonly signal: AbortSignal;
}

export interface Measures {
  /** The limit at which the run was killed, if any. */
  readonly exceeded?: 'timeout' | 'memory';
  readonly seconds: number;
  readonly usage?: Usage;
  /** The batch stood still during the run, so the program's own clock may have misled it. */
  readonly wasPaused: boolean;
}

export class Watch {
  private readonly started = performance.now();
  private ended?: number;
  private usage?: Usage;
  private exceeded: Measures['exceeded'];
  private timer?: NodeJS.Timeout;
  private readonly pausedBefore: number;
  private pausedSoFar: number;
  private cpuSoFar = 0;
  private suspendedSeconds = 0;

  /** `cpuBefore` is what the tree used for earlier runs. Where samples are the only measure, be `eager`. */
  constructor(
    private readonly tree: ProcessTree,
    private readonly bounds: Bounds,
    private readonly pauses: Pauses,
    private readonly options: { readonly eager?: boolean; readonly cpuBefore?: number },
  ) {
    this.pausedSoFar = this.pausedBefore = pauses.seconds();
    this.checkLater(0);
  }

  sample(): void {
    const usage = this.tree.sample();
    if (usage) this.note({ ...usage, cpuSeconds: usage.cpuSeconds - (this.options.cpuBefore ?? 0) });
  }

  stop(): void {
    this.ended ??= performance.now();
    clearTimeout(this.timer);
  }

  /** Takes in the program's own account, since samples miss its end, and this process may have been busy then. */
  finish(usage?: Usage, atMostSeconds = Infinity): Measures {
    this.stop();
    if (usage) this.note(usage);
    const seconds = Math.min(this.seconds(), atMostSeconds);
    const wasPaused = this.pausedSoFar > this.pausedBefore;
    return { exceeded: this.exceeded, seconds, usage: this.usage, wasPaused };
  }

  private note({ cpuSeconds, megabytes }: Usage): void {
    this.usage = {
      cpuSeconds: Math.max(cpuSeconds, this.usage?.cpuSeconds ?? 0),
      megabytes: Math.max(megabytes, this.usage?.megabytes ?? 0),
    };
  }

  private seconds(): number {
    const [paused, cpu] = [this.pauses.seconds(), this.usage?.cpuSeconds ?? 0];
    // Ctrl-Z stops the batch alone. A run that worked on through a pause is charged for it.
    this.suspendedSeconds += Math.max(0, paused - this.pausedSoFar - (cpu - this.cpuSoFar));
    [this.pausedSoFar, this.cpuSoFar] = [paused, cpu];
    return Math.max(0, ((this.ended ?? performance.now()) - this.started) / 1000 - this.suspendedSeconds);
  }

  private checkLater(seconds: number): void {
    const usual = Math.min(this.options.eager ? 1 + 125 * seconds : Infinity, MILLISECONDS_BETWEEN_SAMPLES);
    const milliseconds = Math.max(1, Math.min(usual, 1000 * (this.bounds.seconds - seconds)));
    // After a pause, timers come first, and then the signal that tells of it.
    this.timer = setTimeout(() => setImmediate(() => this.check()), milliseconds);
  }

  private check(): void {
    if (this.ended !== undefined) return;
    this.sample();
    const seconds = this.seconds();
    if (seconds >= this.bounds.seconds) this.exceeded = 'timeout';
    else if (this.usage && this.usage.megabytes > this.bounds.megabytes) this.exceeded = 'memory';
    if (this.exceeded || this.bounds.signal.aborted) this.tree.kill();
    else this.checkLater(seconds);
  }
}
