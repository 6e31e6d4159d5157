/**
 * Pure literals by clause watching (Gent, Giunchiglia, Narizzano, Rowley and Tacchella, "Watched Data
 * Structures for QBF Solvers", 2003): each literal of an open variable knows one open input clause that holds it.
 */
import type { Formula } from '../../../formula/formula.js';
import type { Literal } from '../../../formula/literal.js';
import { findOccurrences, type Occurrences } from '../../../formula/occurrences.js';
import { EXISTS } from '../../../formula/prefix.js';
import type { Meter } from '../../../work/task.js';
import { PURE, type Trail } from './trail.js';

/** A longer clause counts as open until it is seen to be satisfied: each of its literals would scan it anew. */
const LONGEST_SCANNED = 1000;
/** `propagate` returns after this many ticks, so that a long trail can pause. */
const BATCH_TICKS = 1_000_000;

export class PureLiterals {
  /** The literals of the trail before this position have been seen. */
  head = 0;
  assigned = 0;
  private readonly occurrences: Occurrences;
  /** By literal: the watched clause, as an offset into the occurrences. */
  private readonly watched: Int32Array;
  /** By clause: the number of literals that watch it. */
  private readonly watchers: Int32Array;
  /** By clause: the literal that was last seen to satisfy it. */
  private readonly satisfier: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    const { starts, clauses } = (this.occurrences = findOccurrences(formula));
    this.watched = starts.slice();
    this.watchers = new Int32Array(formula.clauseCount);
    this.satisfier = new Int32Array(formula.clauseCount);
    for (let literal = 2; literal + 1 < starts.length; literal++) {
      if (this.occurs(literal)) this.watchers[clauses[starts[literal]]]++;
    }
    meter.ticks += formula.literals.length + starts.length;
  }

  /** Assigns the literals that are pure in the whole formula. */
  start(): void {
    for (let literal = 2; literal < this.trail.value.length; literal++) {
      if (this.trail.value[literal] === 0 && this.occurs(literal) && !this.occurs(literal ^ 1))
        this.assign(literal);
    }
    this.meter.ticks += this.trail.value.length >> 2;
  }

  /** Assigns what has become pure, and advances `head`. Call it at a fixpoint of unit propagation. */
  propagate(): void {
    const { trail, watchers, meter } = this;
    const { starts, clauses } = this.occurrences;
    const { size } = trail;
    const pauseAt = meter.ticks + BATCH_TICKS;
    let work = 0;
    while (this.head < size && meter.ticks < pauseAt) {
      const literal = trail.literals[this.head++];
      const end = starts[literal + 1];
      work += 2 + end - starts[literal];
      for (let i = starts[literal]; i < end; i++)
        if (watchers[clauses[i]] > 0) this.release(clauses[i], literal);
    }
    meter.ticks += work >> 1;
  }

  private occurs(literal: Literal): boolean {
    return this.occurrences.starts[literal] < this.occurrences.starts[literal + 1];
  }

  /** Assigns the variable of a literal whose negation is in no open clause. */
  private assign(literal: Literal): void {
    this.assigned++;
    this.trail.assign(this.formula.player[literal >> 1] === EXISTS ? literal : literal ^ 1, PURE);
  }

  /** Sends the watchers of a satisfied clause elsewhere, unless an earlier literal has done that. */
  private release(clause: number, satisfier: Literal): void {
    const { starts, literals } = this.formula;
    const { value, position } = this.trail;
    const { clauses } = this.occurrences;
    const known = this.satisfier[clause];
    if (value[known] > 0 && position[known >> 1] < position[satisfier >> 1]) return;
    this.satisfier[clause] = satisfier;
    this.meter.ticks += 2 + ((starts[clause + 1] - starts[clause]) >> 3);
    for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
      const literal = literals[i];
      if (value[literal] === 0 && clauses[this.watched[literal]] === clause && !this.moveWatch(literal)) {
        this.assign(literal ^ 1);
      }
    }
  }

  private moveWatch(literal: Literal): boolean {
    const { starts, clauses } = this.occurrences;
    const from = this.watched[literal];
    const end = starts[literal + 1];
    for (let at = from, steps = 1; ; steps++) {
      if (++at === end) at = starts[literal];
      if (at !== from && this.isSatisfied(clauses[at])) continue;
      this.meter.ticks += steps;
      if (at === from) return false;
      this.watchers[clauses[from]]--;
      this.watchers[clauses[at]]++;
      this.watched[literal] = at;
      return true;
    }
  }

  private isSatisfied(clause: number): boolean {
    const { starts, literals } = this.formula;
    const { value } = this.trail;
    if (value[this.satisfier[clause]] > 0) return true;
    if (starts[clause + 1] - starts[clause] > LONGEST_SCANNED) return false;
    this.meter.ticks += (starts[clause + 1] - starts[clause]) >> 4;
    for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
      if (value[literals[i]] <= 0) continue;
      this.satisfier[clause] = literals[i];
      return true;
    }
    return false;
  }
}
