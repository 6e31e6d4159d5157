/**
 * What the workers of one run tell each other about the second block: moves that have beaten a first move. A
 * winning first move beats every reply, so an engine may demand that for any move, wherever it comes from.
 */

/** Literals of the formula. */
export type CounterMove = readonly number[];

/** Older moves give way to newer ones. */
const MOST_COUNTER_MOVES = 32;

export class CounterMoves {
  /** Set while other workers listen. */
  tell?: (move: CounterMove) => void;
  /** How many have come in. */
  count = 0;
  private readonly latest: CounterMove[] = [];

  hear(move: CounterMove): void {
    this.count++;
    if (this.latest.push(move) > MOST_COUNTER_MOVES) this.latest.shift();
  }

  /** Those that are still kept, of the ones that came in after `count` had this value. */
  since(count: number): CounterMove[] {
    return this.latest.slice(Math.max(0, this.latest.length - (this.count - count)));
  }
}
