/** When to restart: in the focused mode as soon as the glue rises, in the stable mode rarely, after Luby. */

const FAST_WINDOW = 32;
const SLOW_WINDOW = 16_384;
const MARGIN = 1.1;
const LUBY_UNIT = 128;

export class Restarts {
  private conflicts = 0;
  private sinceRestart = 0;
  private fastGlue = 0;
  private slowGlue = 0;
  /** Knuth's "reluctant doubling" pair, whose second part runs through the Luby sequence. */
  private round = 1;
  private luby = 1;

  onConflict(glue: number): void {
    this.conflicts++;
    this.sinceRestart++;
    this.fastGlue += (glue - this.fastGlue) / Math.min(this.conflicts, FAST_WINDOW);
    this.slowGlue += (glue - this.slowGlue) / Math.min(this.conflicts, SLOW_WINDOW);
  }

  isDue(stable: boolean): boolean {
    if (stable) return this.sinceRestart >= LUBY_UNIT * this.luby;
    return this.sinceRestart >= 4 && this.fastGlue > MARGIN * this.slowGlue;
  }

  onRestart(stable: boolean): void {
    this.sinceRestart = 0;
    if (!stable) this.round = this.luby = 1;
    else if ((this.round & -this.round) !== this.luby) this.luby *= 2;
    else {
      this.round++;
      this.luby = 1;
    }
  }
}
