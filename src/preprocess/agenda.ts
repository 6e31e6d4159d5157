import { grown, IntVector } from '../collections/int-vector.js';
import type { Variable } from '../formula/literal.js';

/** A queue of variables, each at most once: those that a pass has yet to look at. */
export class Agenda {
  private readonly queue = new IntVector();
  private isQueued = new Uint8Array(0);
  private head = 0;

  push(variable: Variable): void {
    if (variable >= this.isQueued.length) this.isQueued = grown(this.isQueued, variable + 1);
    if (this.isQueued[variable]) return;
    this.isQueued[variable] = 1;
    this.queue.push(variable);
  }

  /** The variable that has waited longest, or 0. */
  take(): Variable {
    const { queue } = this;
    if (this.head === queue.length) return 0;
    const variable = queue.data[this.head++];
    this.isQueued[variable] = 0;
    if (this.head > 1024 && 2 * this.head > queue.length) {
      queue.data.copyWithin(0, this.head, queue.length);
      queue.length -= this.head;
      this.head = 0;
    }
    return variable;
  }
}
