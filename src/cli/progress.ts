/** Shows on standard error that a long run is alive: as lines under `--verbose`, or else as one line on a terminal. */
import type { Stats } from '../work/context.js';

const MILLISECONDS_BETWEEN_REPORTS = 2000;
const MILLISECONDS_BETWEEN_REDRAWS = 250;
const QUIET_MILLISECONDS = 1000;
const ERASE_LINE = '\r\x1b[K';

export class Progress {
  readonly stats: Stats = {};
  /** What has been reached so far, such as the best cost. */
  status = 'solving';
  private ticker?: NodeJS.Timeout;
  private isShown = false;

  constructor(private readonly flags: { readonly verbose?: boolean; readonly quiet?: boolean }) {}

  readonly log = (line: string): void => {
    if (this.flags.verbose) process.stderr.write(`c ${(performance.now() / 1000).toFixed(2)} s: ${line}\n`);
  };

  start(): void {
    if (this.flags.verbose)
      this.ticker = setInterval(() => this.log(this.work()), MILLISECONDS_BETWEEN_REPORTS).unref();
    else if (!this.flags.quiet && process.stderr.isTTY && process.env.TERM !== 'dumb')
      this.ticker = setInterval(() => this.redraw(), MILLISECONDS_BETWEEN_REDRAWS).unref();
  }

  /** To be called before anything else is written to the terminal. */
  erase(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }

  stop(): void {
    clearInterval(this.ticker);
    this.erase();
  }

  private redraw(): void {
    if (performance.now() < QUIET_MILLISECONDS) return;
    const line = `${this.status}: ${Math.floor(performance.now() / 1000)} s, ${megabytes()} MB (Ctrl-C stops)`;
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.isShown = true;
  }

  private work(): string {
    const work = Object.entries(this.stats)
      .filter(([key]) => /^[^.]+\.ticks$/.test(key))
      .map(([key, ticks]) => `${key.split('.')[0]} ${Math.round(ticks / 1e6)}M`);
    return `${megabytes()} MB; ticks: ${work.join(', ')}`;
  }
}

function megabytes(): number {
  return Math.round(process.memoryUsage.rss() / 2 ** 20);
}
