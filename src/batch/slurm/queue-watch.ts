/** Follows the jobs of one name in Slurm's queue, and bears with a controller that fails to answer for a while. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Address, cancel, queued, type Queued } from './client.js';
import { Hindrances } from './hindrances.js';

/** Looks at the queue grow rarer, to spare the controller. */
const SECONDS_BETWEEN_LOOKS = { first: 0.5, last: 30, growth: 1.1 };
const MOST_FAILED_LOOKS = 40;
const SECONDS_TO_AWAIT_CANCELLING = 60;

export class QueueWatch {
  private readonly hindrances: Hindrances;
  private failedLooks = 0;
  private waits = 0;

  constructor(
    private readonly address: Address,
    private readonly onNotice: (message: string) => void,
  ) {
    this.hindrances = new Hindrances(onNotice);
  }

  /** Nothing if the controller did not answer. */
  async look(): Promise<Queued[] | undefined> {
    try {
      const tasks = await queued(this.address);
      this.hindrances.note(tasks, performance.now() / 1000);
      this.failedLooks = 0;
      return tasks;
    } catch (error) {
      if (++this.failedLooks === MOST_FAILED_LOOKS) throw error;
      if (this.failedLooks === 1) this.onNotice(`${(error as Error).message}; trying again`);
      return undefined;
    }
  }

  millisecondsToWait(): number {
    const { first, last, growth } = SECONDS_BETWEEN_LOOKS;
    return 1000 * Math.min(last, first * growth ** this.waits++);
  }

  async cancelAndWait(): Promise<void> {
    await cancel(this.address);
    for (let waited = 0; waited < SECONDS_TO_AWAIT_CANCELLING; waited++) {
      if ((await queued(this.address)).length === 0) return;
      await sleep(1000);
    }
  }
}
