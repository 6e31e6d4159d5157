/** Which of the opponent's variables a variable has to wait for. */
import { scramble } from '../../../collections/hash.js';
import { IntLists } from '../../../collections/int-lists.js';
import type { IntVector } from '../../../collections/int-vector.js';
import type { Variable } from '../../../formula/literal.js';
import { FORALL, type Player } from '../../../formula/prefix.js';
import type { Dependencies } from '../../../structure/dependencies/dependencies.js';
import type { Meter } from '../../../work/task.js';

/** Reduction by a scheme compares literals pair by pair, so longer constraints keep to the prefix. */
const LONGEST_REDUCED_BY_SCHEME = 1000;

export class Relation {
  /** Whether every outer variable of the opponent blocks. */
  readonly isPrefix: boolean;
  /** By variable: those that it has been found to depend on. */
  readonly learned: IntLists;
  /** The same pairs as an open-addressed set. */
  private pairs = new Int32Array(64);
  pairCount = 0;

  /**
   * @param isLearned Start with no dependency, and add those that conflicts show
   *   (Peitl, Slivovsky and Szeider, "Dependency Learning for QBF", 2017).
   * @param scheme Serves clauses only: long-distance cube resolution is not known to be sound with a scheme.
   * @param lastKept The scheme never frees the variables up to this one, so that a refutation shows their move.
   */
  constructor(
    private readonly rank: Int32Array,
    readonly isLearned: boolean,
    private readonly scheme: Dependencies | undefined,
    private readonly lastKept: Variable,
    private readonly meter: Meter,
  ) {
    this.isPrefix = !isLearned && scheme === undefined;
    this.learned = new IntLists(isLearned ? rank.length : 0);
  }

  /** Whether the calculus makes `primary` depend on `secondary`: this rules reductions and merges. */
  matters(secondary: Variable, primary: Variable): boolean {
    const { rank, scheme } = this;
    if (rank[secondary] > rank[primary]) return false;
    if (scheme === undefined || (rank[secondary] & 1) !== FORALL || secondary <= this.lastKept) return true;
    return scheme.depends(secondary, primary);
  }

  /** Whether an open `secondary` keeps `primary` from being implied. */
  blocks(secondary: Variable, primary: Variable): boolean {
    return this.isLearned
      ? this.pairs[this.slotOf(secondary, primary)] !== 0
      : this.matters(secondary, primary);
  }

  learn(secondary: Variable, primary: Variable): void {
    if (this.blocks(secondary, primary)) return;
    this.learned.push(primary, secondary);
    this.insert(secondary, primary);
    if (4 * ++this.pairCount <= this.pairs.length) return;
    const old = this.pairs;
    this.pairs = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot] !== 0) this.insert(old[slot], old[slot + 1]);
  }

  /** Drops the secondary literals that matter to no primary one. With no primary one, all stay: they are the move. */
  reduce(literals: IntVector, owner: Player): void {
    const { rank } = this;
    const { data, length } = literals;
    let deepest = -1;
    for (let i = 0; i < length; i++) {
      const own = rank[data[i] >> 1];
      if ((own & 1) === owner && own > deepest) deepest = own;
    }
    if (deepest < 0) return;
    const byScheme = this.scheme !== undefined && owner !== FORALL && length <= LONGEST_REDUCED_BY_SCHEME;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const variable = data[i] >> 1;
      if (rank[variable] > deepest) continue;
      if (byScheme && (rank[variable] & 1) !== owner && !this.mattersToAny(variable, literals, owner))
        continue;
      data[kept++] = data[i];
    }
    literals.length = kept;
  }

  private mattersToAny(secondary: Variable, { data, length }: IntVector, owner: Player): boolean {
    let i = 0;
    while (i < length && !((this.rank[data[i] >> 1] & 1) === owner && this.matters(secondary, data[i] >> 1)))
      i++;
    this.meter.ticks += i >> 3;
    return i < length;
  }

  private insert(secondary: Variable, primary: Variable): void {
    const slot = this.slotOf(secondary, primary);
    this.pairs[slot] = secondary;
    this.pairs[slot + 1] = primary;
  }

  private slotOf(secondary: Variable, primary: Variable): number {
    const { pairs } = this;
    const mask = pairs.length - 2;
    let slot = scramble(Math.imul(primary, 0x01000193) ^ secondary) & mask;
    while (pairs[slot] !== 0 && (pairs[slot] !== secondary || pairs[slot + 1] !== primary))
      slot = (slot + 2) & mask;
    return slot;
  }
}
