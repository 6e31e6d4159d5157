/** The clauses, the assignment with its trail, and unit propagation by two watched literals. */
import { IntLists } from '../collections/int-lists.js';
import { grown, IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import type { Meter } from '../work/task.js';
import * as layout from './clause-arena.js';
import { DecisionOrder } from './decision-order.js';
import { ELIMINATED } from './eliminated.js';

// V8 folds a module's own constants into hot code, but loads imported ones at each use.
const { BINARY, BINARY_CONFLICT, CURSOR, HEADER, SIZE } = layout;

/** The reason of a decision or of a fact, and what `propagate` returns without a conflict. */
export const NO_CLAUSE = 0;

/** `propagate` returns after this much work, so that a wave through a huge formula can pause. */
const BATCH_TICKS = 100_000;

export class Propagator {
  variableCount = 0;
  /** Set once the clauses are known to have no model. */
  contradictory = false;
  readonly arena = layout.createArena();
  /** By literal: pairs of another literal of a clause that watches it, and that clause or `BINARY`. */
  readonly watches = new IntLists(2);
  readonly order = new DecisionOrder();

  /** By literal: 1 if true, -1 if false, 0 if open, or `ELIMINATED`. The constants have their values from the start. */
  values = Int8Array.of(-1, 1);
  levels = new Int32Array(1);
  /** By variable: the clause that implied it, as its first literal; or `~other` for a binary clause. */
  reasons = new Int32Array(1);
  /** By variable: 1 if its next decision is to be true, which is the value that it last had. */
  phases = new Uint8Array(1);
  /** By variable: 1 if the caller has shown an interest in it, so that eliminating it would not last. */
  isFrozen = new Uint8Array(1);
  eliminatedCount = 0;
  /** A literal has the level of its reason, which may be lower than that of the decision before it. */
  trail = new Int32Array(1);
  assigned = 0;
  /** By level, from 0: the length of the trail when the next level began. */
  readonly levelEnds = new IntVector();
  /** `Candidate` has taken over the trail up to here. */
  followed = 0;
  private propagated = 0;

  constructor(readonly meter: Meter) {}

  get level(): number {
    return this.levelEnds.length;
  }

  get isPropagated(): boolean {
    return this.propagated === this.assigned;
  }

  ensureVariables(count: number): void {
    if (count >= this.levels.length) {
      const capacity = Math.max(16, count + 1, 2 * this.levels.length);
      this.values = grown(this.values, 2 * capacity);
      this.levels = grown(this.levels, capacity);
      this.reasons = grown(this.reasons, capacity);
      this.phases = grown(this.phases, capacity);
      this.isFrozen = grown(this.isFrozen, capacity);
      this.trail = grown(this.trail, capacity);
      this.watches.ensure(2 * capacity);
      this.order.ensure(capacity);
    }
    while (this.variableCount < count) this.order.add(++this.variableCount);
  }

  setAside(variable: Variable): void {
    this.values[2 * variable] = this.values[2 * variable + 1] = ELIMINATED;
    this.eliminatedCount++;
  }

  restore(variable: Variable): void {
    this.values[2 * variable] = this.values[2 * variable + 1] = 0;
    this.eliminatedCount--;
    this.isFrozen[variable] = 1;
    this.order.restore(variable);
  }

  /** Stores a clause of two or more literals and watches the first two. Returns it as a reason for the first. */
  attach(literals: IntVector, glue: number): number {
    const first = literals.data[0];
    const second = literals.data[1];
    const clause = literals.length === 2 ? BINARY : layout.allocateClause(this.arena, literals, glue);
    this.watches.pushPair(first, second, clause);
    this.watches.pushPair(second, first, clause);
    return clause === BINARY ? ~second : clause;
  }

  openLevel(): void {
    this.levelEnds.push(this.assigned);
  }

  assign(literal: Literal, reason: number, level = this.levelEnds.length): void {
    const variable = literal >> 1;
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[variable] = level;
    this.reasons[variable] = reason;
    this.phases[variable] = ~literal & 1;
    this.trail[this.assigned++] = literal;
  }

  /** Literals of this level or a lower one stay, wherever they are on the trail, and are propagated again. */
  backtrack(level: number): void {
    if (level >= this.levelEnds.length) return;
    const { trail, values, levels, assigned } = this;
    const end = this.levelEnds.data[level];
    this.order.release(trail, end, assigned);
    let kept = end;
    for (let i = end; i < assigned; i++) {
      const literal = trail[i];
      if (levels[literal >> 1] <= level) trail[kept++] = literal;
      else values[literal] = values[literal ^ 1] = 0;
    }
    this.assigned = kept;
    this.propagated = end;
    if (end < this.followed) this.followed = end;
    this.levelEnds.length = level;
  }

  /** The highest level among the clause's literals from this index on, all of which have values. */
  levelOf(clause: number, index: number): number {
    const { levels } = this;
    const { data } = this.arena;
    let highest = 0;
    for (let i = clause + HEADER + index, end = clause + HEADER + data[clause + SIZE]; i < end; i++)
      if (levels[data[i] >> 1] > highest) highest = levels[data[i] >> 1];
    return highest;
  }

  /** As `propagate`, but to the end. */
  propagateAll(): number {
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && !this.isPropagated) conflict = this.propagate();
    return conflict;
  }

  /**
   * Assigns what the trail implies, or a batch of it: see `isPropagated`. Returns a falsified clause, or `NO_CLAUSE`.
   * It is one method, with `assign` spelled out, because most watch lists are too short to pay for a call.
   */
  propagate(): number {
    const { values, levels, reasons, phases, trail, watches } = this;
    const { start: starts, size: sizes } = watches;
    const clauses = this.arena.data;
    const current = this.levelEnds.length;
    let lists = watches.data;
    let { assigned, propagated } = this;
    let conflict = 0;
    let ticks = 0;
    while (propagated < assigned && conflict === 0 && ticks < BATCH_TICKS) {
      const falsified = trail[propagated++] ^ 1;
      const level = levels[falsified >> 1];
      const start = starts[falsified];
      let end = start + sizes[falsified];
      ticks += 5 + ((end - start) >> 1);
      for (let read = start; read < end; read += 2) {
        let other = lists[read];
        let otherValue = values[other];
        if (otherValue > 0) continue;
        const clause = lists[read + 1];
        if (clause !== BINARY) {
          ticks += 2;
          const first = clause + HEADER;
          other = lists[read] = clauses[first] ^ clauses[first + 1] ^ falsified;
          otherValue = values[other];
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
            // The last watch fills the gap, and is visited next.
            end -= 2;
            lists[read] = lists[end];
            lists[read + 1] = lists[end + 1];
            read -= 2;
            continue;
          }
          clauses[first + 1] = falsified;
        }
        if (otherValue < 0) {
          conflict = clause === BINARY ? BINARY_CONFLICT : clause;
          clauses[BINARY_CONFLICT + HEADER] = other;
          clauses[BINARY_CONFLICT + HEADER + 1] = falsified;
          break;
        }
        values[other] = 1;
        values[other ^ 1] = -1;
        levels[other >> 1] = level === current || clause === BINARY ? level : this.levelOf(clause, 1);
        reasons[other >> 1] = clause === BINARY ? ~falsified : clause;
        phases[other >> 1] = ~other & 1;
        trail[assigned++] = other;
      }
      sizes[falsified] = end - start;
    }
    this.assigned = assigned;
    this.propagated = propagated;
    this.meter.ticks += ticks;
    return conflict;
  }
}
