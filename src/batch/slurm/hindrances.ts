/** Tells the user why none of a job's tasks is running, in Slurm's own words. */
import type { Queued } from './client.js';

/** Every job on a busy cluster waits for these, so they are worth a line only after a while. */
const ORDINARY = /^(None|Priority|Resources|JobArrayTaskLimit|Prolog|Cleaning|)$/;
const SECONDS_OF_ORDINARY_WAITING = 30;

/** These stay until someone changes the job or the cluster. */
const LASTING =
  /^Partition(Config|TimeLimit|NodeLimit|Inactive)|BadConstraints|NeverSatisfied|Invalid|NotAllowed|Per(Job|Node)|^Max.*Limit|held/i;

export class Hindrances {
  private readonly told = new Set<string>();
  private idleSince?: number;

  constructor(private readonly tell: (message: string) => void) {}

  /** `now` is in seconds. Each reason is told once. */
  note(tasks: readonly Queued[], now: number): void {
    const isIdle = tasks.every(({ state }) => state === 'PENDING' || state === 'SUSPENDED');
    this.idleSince = isIdle ? (this.idleSince ?? now) : undefined;
    if (this.idleSince === undefined) return;
    for (const { state, reason } of tasks) {
      if (state === 'SUSPENDED')
        this.tellOnce('the Slurm job is suspended; the clocks of its runs stand still');
      else if (!ORDINARY.test(reason) || now - this.idleSince >= SECONDS_OF_ORDINARY_WAITING) {
        const advice = LASTING.test(reason) ? '; it will not start as it is, and Ctrl-C cancels it' : '';
        this.tellOnce(`the Slurm job is waiting (${reason})${advice}`);
      }
    }
  }

  private tellOnce(message: string): void {
    if (!this.told.has(message)) this.tell(message);
    this.told.add(message);
  }
}
