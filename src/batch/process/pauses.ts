/**
 * Notices when this process stands still: Slurm suspends a job, a container is frozen, or the user presses Ctrl-Z.
 * None of them can be heard beforehand, so a pause shows only as a gap between two ticks of a timer.
 */
const MILLISECONDS_BETWEEN_TICKS = 50;
/** A busy machine makes gaps too. A short one counts only if SIGCONT ends it; a frozen process gets no signal. */
const SHORTEST_GAP = 150;
const SHORTEST_GAP_WITHOUT_SIGNAL = 2000;

export class Pauses {
  private total = 0;
  private lastTick = performance.now();
  private lastCpu = cpuMilliseconds();
  /** The latest gap, while the signal that explains it may still come. */
  private doubtful = { length: 0, end: 0 };
  private readonly timer = setInterval(() => this.tick(), MILLISECONDS_BETWEEN_TICKS).unref();

  constructor() {
    process.on('SIGCONT', this.onContinue);
  }

  /** The length of all pauses so far. */
  seconds(): number {
    this.tick();
    return this.total / 1000;
  }

  close(): void {
    clearInterval(this.timer);
    process.off('SIGCONT', this.onContinue);
  }

  private readonly onContinue = (): void => {
    this.tick();
    if (this.lastTick - this.doubtful.end < SHORTEST_GAP) this.total += this.doubtful.length;
    this.doubtful.length = 0;
  };

  private tick(): void {
    const [now, cpu] = [performance.now(), cpuMilliseconds()];
    const length = now - this.lastTick - (cpu - this.lastCpu);
    [this.lastTick, this.lastCpu] = [now, cpu];
    if (length >= SHORTEST_GAP_WITHOUT_SIGNAL) this.total += length;
    else if (length >= SHORTEST_GAP) this.doubtful = { length, end: now };
  }
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
