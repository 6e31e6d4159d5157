/** What is known of the least penalty, shared by all who search for it. */
import { type Literal, literalOf, positive } from '../../formula/literal.js';
import type { Penalty } from './objective.js';

export class Bounds {
  /** No winning move has less, unless `upper` is less still. */
  lower = 0;
  /** The penalty of the best move. */
  upper = Infinity;
  onChange?: () => void;

  /** A move sets the variables `1 .. outerCount`. */
  constructor(
    readonly penalties: readonly Penalty[],
    private readonly outerCount: number,
    private readonly onBetter: (move: Literal[], penalty: number) => void,
  ) {}

  get areTight(): boolean {
    return this.lower >= this.upper;
  }

  /** Takes a winning move, in which any variable that is left out may have either value. Returns its penalty. */
  offer(partial: readonly Literal[]): number {
    const played = new Set(partial);
    for (const { literal } of this.penalties) if (!played.has(literal)) played.add(literal ^ 1);
    const penalty = this.penalties.reduce(
      (sum, { literal, weight }) => sum + (played.has(literal) ? weight : 0),
      0,
    );
    if (penalty >= this.upper) return penalty;
    this.upper = penalty;
    const move = Array.from({ length: this.outerCount }, (_, at) =>
      literalOf(at + 1, played.has(positive(at + 1))),
    );
    this.onBetter(move, penalty);
    this.onChange?.();
    return penalty;
  }

  raise(lower: number): void {
    this.lower = Math.max(this.lower, lower);
    this.onChange?.();
  }
}
