/** Blocked clauses (Biere, Lonsing and Seidl, "Blocked Clause Elimination for QBF", 2011), on flexible literals. */
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula } from '../../../formula/formula.js';
import type { Literal } from '../../../formula/literal.js';
import { findOccurrences } from '../../../formula/occurrences.js';
import type { Meter, Task } from '../../../work/task.js';

/** Pairs of clauses on one variable that are worth comparing. */
export const MOST_PAIRS = 4000;

export class BlockedClauses {
  /** By clause: 1 once it has been found blocked in what is left of the formula. */
  readonly isRemoved: Uint8Array;
  private readonly heldAt: Int32Array;
  private round = 0;

  constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    this.isRemoved = new Uint8Array(formula.clauseCount);
    this.heldAt = new Int32Array(2 * formula.variableCount + 2);
  }

  /** Removes clauses that are blocked on a variable with a `place`, until there are no more. */
  *removeAll(place: Int32Array): Task<void> {
    const { formula, isRemoved } = this;
    const { starts, clauses } = findOccurrences(formula);
    const isQueued = new Uint8Array(this.heldAt.length);
    const queue = new IntVector();
    const enqueue = (literal: Literal): void => {
      if (place[literal >> 1] === 0 || isQueued[literal]) return;
      isQueued[literal] = 1;
      queue.push(literal);
    };
    for (let literal = 2; literal < isQueued.length; literal++) enqueue(literal);
    for (let head = 0; head < queue.length; head++) {
      const pivot = queue.data[head];
      const [from, to] = [starts[pivot ^ 1], starts[(pivot ^ 1) + 1]];
      isQueued[pivot] = 0;
      if ((starts[pivot + 1] - starts[pivot]) * (to - from) > MOST_PAIRS) continue;
      for (let at = starts[pivot]; at < starts[pivot + 1]; at++) {
        const clause = clauses[at];
        if (isRemoved[clause] || !this.isBlocked(clause, pivot, clauses, from, to)) continue;
        isRemoved[clause] = 1;
        for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++)
          enqueue(formula.literals[i] ^ 1);
      }
      if (this.meter.spend(3)) yield;
    }
  }

  /** Whether the clause resolves to a tautology with all that is left of `others[from .. to)`. */
  isBlocked(clause: number, pivot: Literal, others: Int32Array, from: number, to: number): boolean {
    const { heldAt, isRemoved, meter } = this;
    const { starts, literals } = this.formula;
    const round = ++this.round;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) heldAt[literals[i]] = round;
    heldAt[pivot] = 0;
    meter.ticks += 2 + ((starts[clause + 1] - starts[clause]) >> 2);
    for (let at = from; at < to; at++) {
      const other = others[at];
      if (isRemoved[other]) continue;
      let i = starts[other];
      while (i < starts[other + 1] && heldAt[literals[i] ^ 1] !== round) i++;
      meter.ticks += 1 + ((i - starts[other]) >> 2);
      if (i === starts[other + 1]) return false;
    }
    return true;
  }
}
