/**
 * The clauses that are left when a set of literals holds: neither satisfied, nor blocked on a flexible variable
 * (Lonsing, Bacchus, Biere, Egly and Seidl, "Enhancing Search-Based QBF Solving by Dynamic Blocked Clause
 * Elimination", 2015). A *chance* is a clause with one of its flexible literals. Its *witnesses* are the clauses with
 * which it has a resolvent on that literal that is no tautology. It watches one of them, and blocks once none is left.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula } from '../../../formula/formula.js';
import type { Literal } from '../../../formula/literal.js';
import { findOccurrences, type Occurrences } from '../../../formula/occurrences.js';
import type { Meter, Task } from '../../../work/task.js';
import type { BlockedClauses } from './blocked.js';

/** The fields of a chance, which its witnesses follow. The first of those is watched. */
const CLAUSE = 0;
const LITERAL = 1;
/** The next chance that watches the same clause, or 0. */
const NEXT = 2;
const END = 3;
const WITNESSES = 4;

const MOST_WITNESSES = 100;
/** For all chances together. */
const MOST_INTEGERS = 1 << 22;

export class Remainder {
  /** By clause: 1 if it is satisfied or blocked. */
  readonly isGone: Uint8Array;
  private readonly occurrences: Occurrences;
  private readonly chances = new IntVector();
  /** By clause: the first of the chances that watch it, or 0. */
  private readonly watchers: Int32Array;
  /** In the order in which they went. */
  private readonly gone: Int32Array;
  private goneCount = 0;

  /** @param holds By literal: 1 if it is in the set. The caller keeps it up to date. */
  constructor(
    private readonly formula: Formula,
    private readonly holds: Uint8Array,
    private readonly meter: Meter,
  ) {
    this.isGone = new Uint8Array(formula.clauseCount);
    this.occurrences = findOccurrences(formula);
    this.watchers = new Int32Array(formula.clauseCount);
    this.gone = new Int32Array(formula.clauseCount);
    // No chance has the offset 0.
    this.chances.push(0);
  }

  /** Lists the chances on the variables with a `place`, among the clauses that `blocked` has left. */
  *findChances(place: Int32Array, blocked: BlockedClauses): Task<void> {
    const { starts, literals, clauseCount } = this.formula;
    this.isGone.set(blocked.isRemoved);
    for (let clause = 0; clause < clauseCount && this.chances.length < MOST_INTEGERS; clause++) {
      if (this.isGone[clause]) continue;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        if (place[literals[i] >> 1] > 0) this.addChance(clause, literals[i], blocked);
        if (this.meter.spend(4)) yield;
      }
    }
  }

  /** Starts again from the empty set. The watches hold, since every witness is back. */
  reset(): void {
    for (let i = 0; i < this.goneCount; i++) this.isGone[this.gone[i]] = 0;
    this.goneCount = 0;
  }

  /** Takes out what a new literal of the set satisfies, and then all that is blocked. */
  satisfy(literal: Literal): void {
    const { isGone, gone, watchers, holds } = this;
    const { starts, clauses } = this.occurrences;
    const chances = this.chances.data;
    let count = this.goneCount;
    let head = count;
    let work = starts[literal + 1] - starts[literal];
    for (let i = starts[literal]; i < starts[literal + 1]; i++) {
      if (isGone[clauses[i]]) continue;
      isGone[clauses[i]] = 1;
      gone[count++] = clauses[i];
    }
    while (head < count) {
      const witness = gone[head++];
      let kept = 0;
      for (let chance = watchers[witness], next; chance !== 0; chance = next) {
        next = chances[chance + NEXT];
        work += 2;
        const clause = chances[chance + CLAUSE];
        if (!isGone[clause] && !holds[chances[chance + LITERAL] ^ 1]) {
          const end = chances[chance + END];
          let at = chance + WITNESSES + 1;
          while (at < end && isGone[chances[at]]) at++;
          work += at - chance;
          if (at < end) {
            const other = chances[at];
            chances[at] = witness;
            chances[chance + WITNESSES] = other;
            chances[chance + NEXT] = watchers[other];
            watchers[other] = chance;
            continue;
          }
          isGone[clause] = 1;
          gone[count++] = clause;
        }
        chances[chance + NEXT] = kept;
        kept = chance;
      }
      watchers[witness] = kept;
    }
    this.goneCount = count;
    this.meter.ticks += work >> 1;
  }

  private addChance(clause: number, literal: Literal, blocked: BlockedClauses): void {
    const { chances, watchers } = this;
    const { starts, clauses } = this.occurrences;
    const [from, to] = [starts[literal ^ 1], starts[(literal ^ 1) + 1]];
    if (to - from > MOST_WITNESSES) return;
    const chance = chances.length;
    chances.pushAll([clause, literal, 0, 0]);
    for (let at = from; at < to; at++)
      if (!blocked.isBlocked(clause, literal, clauses, at, at + 1)) chances.push(clauses[at]);
    if (chances.length === chance + WITNESSES) {
      chances.length = chance;
      return;
    }
    const witness = chances.data[chance + WITNESSES];
    chances.data[chance + END] = chances.length;
    chances.data[chance + NEXT] = watchers[witness];
    watchers[witness] = chance;
  }
}
