/**
 * Unit propagation for clauses and cubes alike. A constraint watches two open literals that keep it from
 * being unit: two primary ones, or a primary one and a secondary one that blocks it. When no such pair is left
 * the watches stay where they are, since taking back the current level makes them good again.
 */
import { IntLists } from '../../../collections/int-lists.js';
import type { Literal } from '../../../formula/literal.js';
import type { Meter } from '../../../work/task.js';
import type { Relation } from './relation.js';
import { type Constraint, FLAGS, HEADER, DERIVED, RESUME, SIZE, Store, WATCHED } from './store.js';
import { PURE, type Trail } from './trail.js';

export const NO_CONFLICT: Constraint = 0;

/** What `examine` returns when it has no true literal to offer as a blocker. */
const MOVED = -1;
const CONFLICT = -2;

export class Propagator {
  /** The literals of the trail before this position have been propagated. */
  head = 0;
  propagations = 0;
  /** By literal: pairs of a blocker and a constraint. A watch that has moved away may linger until it is met. */
  private readonly watches: IntLists;

  constructor(
    private readonly rank: Int32Array,
    private readonly store: Store,
    private readonly trail: Trail,
    private readonly relation: Relation,
    private readonly meter: Meter,
  ) {
    this.watches = new IntLists(2 * rank.length);
  }

  /** Watches a constraint while nothing is assigned. Returns false if it is unit or conflicting from the start. */
  attach(constraint: Constraint): boolean {
    if (!this.bringPairToFront(constraint, this.nextOpenPrimary(constraint, constraint + HEADER)))
      return false;
    this.watch(constraint);
    return true;
  }

  /** Watches the first two literals. */
  watch(constraint: Constraint): void {
    const { data } = this.store;
    data[constraint + FLAGS] |= WATCHED;
    this.watches.pushPair(data[constraint + HEADER], data[constraint + HEADER + 1], constraint);
    this.watches.pushPair(data[constraint + HEADER + 1], data[constraint + HEADER], constraint);
  }

  /** Builds the watch lists anew, after constraints have moved. */
  rewatch(): void {
    const { store } = this;
    this.watches.clear();
    for (let constraint = Store.FIRST; constraint < store.length; constraint = store.endOf(constraint)) {
      if (store.data[constraint + FLAGS] & WATCHED) this.watch(constraint);
      this.meter.ticks += 3;
    }
  }

  /** Asserts a constraint that `attach` refused. Returns false on a conflict. */
  assert(constraint: Constraint): boolean {
    return this.examine(constraint) !== CONFLICT;
  }

  /** Runs to a fixpoint or until the meter is due. Returns a constraint that its owner can no longer satisfy. */
  propagate(): Constraint {
    const { trail, meter } = this;
    while (this.head < trail.size) {
      this.propagations++;
      const conflict = this.visitWatches(trail.literals[this.head++] ^ 1);
      if (conflict !== NO_CONFLICT || meter.due) return conflict;
    }
    return NO_CONFLICT;
  }

  private visitWatches(falsified: Literal): Constraint {
    const { watches, rank } = this;
    const { value } = this.trail;
    const constraints = this.store.data;
    let list = watches.data;
    const start = watches.start[falsified];
    const end = start + watches.size[falsified];
    let kept = start;
    let visits = 0;
    let conflict = NO_CONFLICT;
    for (let i = start; i < end; i += 2) {
      let blocker = list[i];
      const constraint = list[i + 1];
      if (value[blocker] <= 0 && conflict === NO_CONFLICT) {
        visits++;
        const first = constraint + HEADER;
        if (constraints[first] === falsified) {
          constraints[first] = constraints[first + 1];
          constraints[first + 1] = falsified;
        } else if (constraints[first + 1] !== falsified) continue;
        const other = constraints[first];
        if (value[other] > 0) blocker = other;
        else {
          const isOpenPrimary =
            value[other] === 0 && ((rank[other >> 1] ^ constraints[constraint + FLAGS]) & 1) === 0;
          const outcome = isOpenPrimary ? this.replaceSecond(constraint) : this.examine(constraint);
          list = watches.data;
          if (outcome === MOVED) continue;
          if (outcome === CONFLICT) conflict = constraint;
          else blocker = outcome;
        }
      }
      list[kept++] = blocker;
      list[kept++] = constraint;
    }
    watches.size[falsified] = kept - start;
    this.meter.ticks += 3 + ((end - start) >> 2) + 2 * visits;
    return conflict;
  }

  /** The common case of `examine`: the first watch is an open primary literal, and needs a new partner. */
  private replaceSecond(constraint: Constraint): number {
    const { rank, relation } = this;
    const { value } = this.trail;
    const { data } = this.store;
    const first = constraint + HEADER;
    const size = data[constraint + SIZE];
    const primary = data[first];
    const primaryRank = rank[primary >> 1];
    let index = data[constraint + RESUME];
    for (let left = size - 2; left > 0; left--, index = index + 1 === size ? 2 : index + 1) {
      const literal = data[first + index];
      if (value[literal] < 0) continue;
      if (value[literal] === 0) {
        const own = rank[literal >> 1];
        if ((own ^ primaryRank) & 1) {
          if (own > primaryRank || !(relation.isPrefix || relation.blocks(literal >> 1, primary >> 1)))
            continue;
        }
      }
      this.meter.ticks += (size - left) >> 2;
      data[constraint + RESUME] = index;
      if (value[literal] > 0) return literal;
      data[first + index] = data[first + 1];
      data[first + 1] = literal;
      this.watches.pushPair(literal, primary, constraint);
      return MOVED;
    }
    this.meter.ticks += size >> 2;
    if (!this.isSuspended(constraint)) this.trail.assign(primary, constraint);
    return primary;
  }

  /** Moves the watches, implies a literal or finds a conflict. Returns `MOVED`, `CONFLICT` or a blocker. */
  private examine(constraint: Constraint): number {
    const { value } = this.trail;
    const { data } = this.store;
    const first = constraint + HEADER;
    const end = this.store.endOf(constraint);
    this.meter.ticks += 2 + ((end - first) >> 2);
    for (let i = first; i < end; i++) if (value[data[i]] > 0) return data[i];

    const at = this.nextOpenPrimary(constraint, first);
    const before = data[first];
    if (this.bringPairToFront(constraint, at)) {
      // The second watch was false, so only the first can have stayed.
      if (data[first] !== before) this.watches.pushPair(data[first], data[first + 1], constraint);
      if (data[first + 1] !== before) this.watches.pushPair(data[first + 1], data[first], constraint);
      return MOVED;
    }
    if (this.isSuspended(constraint)) return before;
    if (at === end) return CONFLICT;
    this.trail.assign(data[at], constraint);
    return data[at];
  }

  /** The offset of an open primary literal at `from` or later, or else the end of the constraint. */
  private nextOpenPrimary(constraint: Constraint, from: number): number {
    const { rank, store } = this;
    const { value } = this.trail;
    const { data } = store;
    const owner = store.ownerOf(constraint);
    const end = store.endOf(constraint);
    while (from < end && (value[data[from]] !== 0 || (rank[data[from] >> 1] & 1) !== owner)) from++;
    return from;
  }

  /** Finds a partner for the first open primary literal, which is at offset `at`, and puts the two in front. */
  private bringPairToFront(constraint: Constraint, at: number): boolean {
    const { value } = this.trail;
    const { data } = this.store;
    const first = constraint + HEADER;
    const end = this.store.endOf(constraint);
    if (at === end) return false;
    const primary = data[at];
    let partner = this.nextOpenPrimary(constraint, at + 1);
    if (partner === end) {
      for (partner = first; partner < end; partner++) {
        if (
          partner !== at &&
          value[data[partner]] === 0 &&
          this.relation.blocks(data[partner] >> 1, primary >> 1)
        )
          break;
      }
      if (partner === end) return false;
    }
    data[at] = data[first];
    data[first] = primary;
    if (partner === first) partner = at;
    const literal = data[partner];
    data[partner] = data[first + 1];
    data[first + 1] = literal;
    return true;
  }

  /**
   * A pure literal has no reason to resolve with, so a constraint whose owner falsified a literal that way rests
   * (Giunchiglia, Narizzano and Tacchella, "QBF reasoning on real-world instances", 2004).
   */
  private isSuspended(constraint: Constraint): boolean {
    const { rank, store } = this;
    const { value, reason } = this.trail;
    const { data } = store;
    if (!(data[constraint + FLAGS] & DERIVED)) return false;
    const owner = store.ownerOf(constraint);
    for (let i = constraint + HEADER, end = store.endOf(constraint); i < end; i++) {
      const variable = data[i] >> 1;
      if (reason[variable] === PURE && value[data[i]] < 0 && (rank[variable] & 1) === owner) return true;
    }
    return false;
  }
}
