/** The clauses, the assignment with its trail, and unit propagation by two watched literals. */
import { IntLists } from '../collections/int-lists.js';
import { grown, IntVector } from '../collections/int-vector.js';
import type { Literal } from '../formula/literal.js';
import type { Meter } from '../work/task.js';
import * as layout from './clause-arena.js';
import { DecisionOrder } from './decision-order.js';

// V8 folds a module's own constants into hot code, but loads imported ones at each use.
const { BINARY_CONFLICT, CURSOR, HEADER, SIZE } = layout;

/** The reason of a decision or of a fact, and what `propagate` returns without a conflict. */
export const NO_CLAUSE = 0;

export class Propagator {
  variableCount = 0;
  /** Set once the clauses are known to have no model. */
  contradictory = false;
  readonly arena = layout.createArena();
  /** By literal: pairs of another literal of a clause that watches it, and that clause (0 if it is binary). */
  readonly watches = new IntLists(2);
  readonly order = new DecisionOrder();

  /** By literal: 1 if true, -1 if false, 0 if open. The constants have their values from the start. */
  values = Int8Array.of(-1, 1);
  levels = new Int32Array(1);
  /** By variable: the clause that implied it, as its first literal; or `~other` for a binary clause. */
  reasons = new Int32Array(1);
  /** By variable: 1 if its next decision is to be true, which is the value that it last had. */
  phases = new Uint8Array(1);
  trail = new Int32Array(1);
  assigned = 0;
  /** By level, from 0: the length of the trail when the next level began. */
  readonly levelEnds = new IntVector();
  private propagated = 0;

  constructor(readonly meter: Meter) {}

  get level(): number {
    return this.levelEnds.length;
  }

  /** The number of literals that hold without any decision. */
  get factCount(): number {
    return this.level === 0 ? this.assigned : this.levelEnds.data[0];
  }

  ensureVariables(count: number): void {
    if (count >= this.levels.length) {
      const capacity = Math.max(16, count + 1, 2 * this.levels.length);
      this.values = grown(this.values, 2 * capacity);
      this.levels = grown(this.levels, capacity);
      this.reasons = grown(this.reasons, capacity);
      this.phases = grown(this.phases, capacity);
      this.trail = grown(this.trail, capacity);
      this.watches.ensure(2 * capacity);
      this.order.ensure(capacity);
    }
    while (this.variableCount < count) this.order.add(++this.variableCount);
  }

  /** Stores a clause of two or more literals and watches the first two. Returns it as a reason for the first. */
  attach(literals: IntVector, glue: number): number {
    const first = literals.data[0];
    const second = literals.data[1];
    const clause = literals.length === 2 ? NO_CLAUSE : layout.allocateClause(this.arena, literals, glue);
    this.watches.pushPair(first, second, clause);
    this.watches.pushPair(second, first, clause);
    return clause === NO_CLAUSE ? ~second : clause;
  }

  openLevel(): void {
    this.levelEnds.push(this.assigned);
  }

  assign(literal: Literal, reason: number): void {
    const variable = literal >> 1;
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[variable] = this.levelEnds.length;
    this.reasons[variable] = reason;
    this.phases[variable] = ~literal & 1;
    this.trail[this.assigned++] = literal;
  }

  backtrack(level: number): void {
    if (level >= this.levelEnds.length) return;
    const { trail, values, assigned } = this;
    const end = this.levelEnds.data[level];
    for (let i = end; i < assigned; i++) values[trail[i]] = values[trail[i] ^ 1] = 0;
    this.order.release(trail, end, assigned);
    this.assigned = this.propagated = end;
    this.levelEnds.length = level;
  }

  /** Assigns all that the trail implies. Returns a falsified clause, or `NO_CLAUSE`. */
  propagate(): number {
    while (this.propagated < this.assigned) {
      const conflict = this.visitWatches(this.trail[this.propagated++] ^ 1);
      if (conflict !== 0) return conflict;
    }
    return 0;
  }

  /** One loop, also after a conflict: V8 keeps re-entering compiled loops that are followed by code it has not seen run. */
  private visitWatches(falsified: Literal): number {
    const { values, watches } = this;
    const clauses = this.arena.data;
    const start = watches.start[falsified];
    const end = start + watches.size[falsified];
    let lists = watches.data;
    let read = start;
    let write = start;
    let conflict = 0;
    let ticks = 5 + ((end - start) >> 1);
    while (read < end) {
      const blocker = (lists[write] = lists[read]);
      const clause = (lists[write + 1] = lists[read + 1]);
      read += 2;
      write += 2;
      const blockerValue = values[blocker];
      if (blockerValue > 0 || conflict !== 0) continue;
      if (clause === 0) {
        if (blockerValue === 0) {
          this.assign(blocker, ~falsified);
          continue;
        }
        conflict = BINARY_CONFLICT;
        clauses[conflict + HEADER] = blocker;
        clauses[conflict + HEADER + 1] = falsified;
        continue;
      }

      ticks += 2;
      const first = clause + HEADER;
      const other = clauses[first] ^ clauses[first + 1] ^ falsified;
      const otherValue = values[other];
      lists[write - 2] = other;
      if (otherValue > 0) continue;

      // Going on where the last search ended keeps long clauses linear (Gent, 2013).
      const middle = clause + clauses[clause + CURSOR];
      const last = first + clauses[clause + SIZE];
      let at = middle;
      while (at < last && values[clauses[at]] < 0) at++;
      if (at === last) {
        ticks += (last - first) >> 3;
        at = first + 2;
        while (at < middle && values[clauses[at]] < 0) at++;
        if (at === middle) at = 0;
      }
      clauses[first] = other;
      if (at !== 0) {
        const replacement = clauses[at];
        clauses[first + 1] = replacement;
        clauses[at] = falsified;
        clauses[clause + CURSOR] = at - clause;
        watches.pushPair(replacement, other, clause);
        lists = watches.data;
        write -= 2;
        continue;
      }
      clauses[first + 1] = falsified;
      if (otherValue < 0) conflict = clause;
      else this.assign(other, clause);
    }
    watches.size[falsified] = write - start;
    this.meter.ticks += ticks;
    return conflict;
  }
}
