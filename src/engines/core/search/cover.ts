/**
 * Makes a small initial cube from a full model. It covers only the clauses that are not blocked once the others are
 * satisfied. The quick way finds those in one pass over the flexible variables, last first, and sees only what is blocked in
 * that order. The thorough way also asks a `Remainder`, which sees all, at several times the cost. Neither has anything to
 * keep up to date while the search moves.
 */
import type { IntLists } from '../../../collections/int-lists.js';
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula } from '../../../formula/formula.js';
import type { Literal } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import type { Buckets } from './buckets.js';
import type { SearchOptions } from './options.js';
import { Remainder } from './remainder.js';
import { PURE, type Trail } from './trail.js';

/** The remainder is built once quick covers have cost this many ticks for each literal of the formula. */
const PATIENCE = 20;
/** After this many thorough covers in a row that gain nothing, one more model goes without between two that have one. */
const MISSES_PER_REST = 4;
const LONGEST_REST = 200;

export class Cover {
  /** By literal: 1 if some clause relies on it. */
  private readonly isUsed: Uint8Array;
  private readonly used = new IntVector();
  /** Clauses that only a literal of the cube can cover, and that have a choice. */
  private readonly undecided = new IntVector();
  /** By clause: the literal that covered it last. Successive models are alike, so it often does again. */
  private readonly hint: Int32Array;
  private work = 0;
  private totalWork = 0;
  private remainder?: Remainder;
  /** The remainder during a thorough cover. */
  private helper: Remainder | undefined = undefined;
  private readonly rival = new IntVector();
  private misses = 0;
  private rest = 0;

  /** @param firstGate The place of the first gate among the flexible variables. */
  constructor(
    private readonly formula: Formula,
    private readonly buckets: Buckets,
    private readonly firstGate: number,
    private readonly trail: Trail,
    private readonly thorough: SearchOptions['thorough'],
    private readonly meter: Meter,
  ) {
    this.isUsed = new Uint8Array(2 * formula.variableCount + 2);
    this.hint = new Int32Array(formula.clauseCount);
  }

  get wantsRemainder(): boolean {
    if (this.remainder || this.thorough === 'never' || this.buckets.flexible.length === 0) return false;
    return this.thorough === 'always' || this.totalWork > PATIENCE * this.formula.literals.length;
  }

  *buildRemainder(): Task<void> {
    const remainder = new Remainder(this.formula, this.isUsed, this.meter);
    yield* remainder.findChances(this.buckets.place, this.buckets.clauses);
    this.remainder = remainder;
  }

  /** Fills `constraint` with the negation of the cube. */
  find(constraint: IntVector): void {
    const { remainder, rival } = this;
    if (this.thorough === 'always') return this.findWith(remainder, constraint);
    this.findWith(undefined, constraint);
    if (!remainder || this.rest-- > 0) return;
    this.findWith(remainder, rival);
    if (this.universalsIn(rival) < this.universalsIn(constraint)) {
      constraint.clear();
      constraint.pushAll(rival.view());
      this.misses = 0;
    }
    this.rest = Math.min(LONGEST_REST, Math.floor(this.misses++ / MISSES_PER_REST));
  }

  private universalsIn({ data, length }: IntVector): number {
    let count = 0;
    for (let i = 0; i < length; i++) if (this.formula.player[data[i] >> 1] === FORALL) count++;
    return count;
  }

  private findWith(helper: Remainder | undefined, constraint: IntVector): void {
    this.helper = helper;
    helper?.reset();
    const { isUsed, used, undecided } = this;
    const { flexible, place, blocked, unblocked, rigid } = this.buckets;
    const { value } = this.trail;
    for (let i = 0; i < rigid.length; i++) this.cover(rigid.data[i]);
    for (let i = flexible.length - 1; i >= 0; i--) {
      const literal = 2 * flexible[i] + (value[2 * flexible[i]] > 0 ? 0 : 1);
      // A variable that nothing relies on can be flipped whenever a blocked clause needs that.
      if (isUsed[literal]) this.coverAll(blocked, literal ^ 1);
      else if (unblocked.size[literal ^ 1] === 0 || this.areCovered(unblocked, literal)) continue;
      this.coverAll(unblocked, literal ^ 1);
    }
    for (let i = 0; i < undecided.length; i++) this.coverByCube(undecided.data[i]);

    constraint.clear();
    for (let i = 0; i < used.length; i++) {
      isUsed[used.data[i]] = 0;
      if (place[used.data[i] >> 1] === 0) constraint.push(used.data[i] ^ 1);
    }
    const ticks = (flexible.length + this.work) >> 1;
    this.meter.ticks += ticks;
    this.totalWork += ticks;
    used.length = undecided.length = this.work = 0;
  }

  private coverAll({ data, start, size }: IntLists, list: Literal): void {
    for (let i = start[list], end = i + size[list]; i < end; i++) this.cover(data[i]);
  }

  private areCovered({ data, start, size }: IntLists, list: Literal): boolean {
    for (let i = start[list], end = i + size[list]; i < end; i++) if (!this.isCovered(data[i])) return false;
    return true;
  }

  private isCovered(clause: number): boolean {
    const { isUsed, hint } = this;
    this.work++;
    if (isUsed[hint[clause]] || this.helper?.isGone[clause]) return true;
    const { starts, literals } = this.formula;
    const end = starts[clause + 1];
    this.work += end - starts[clause];
    for (let i = starts[clause]; i < end; i++) {
      if (!isUsed[literals[i]]) continue;
      hint[clause] = literals[i];
      return true;
    }
    return false;
  }

  /** Covers a clause by a flexible literal or by its only true one. Any other choice waits for what the rest needs. */
  private cover(clause: number): void {
    const { isUsed, hint, firstGate } = this;
    this.work++;
    if (isUsed[hint[clause]] || this.helper?.isGone[clause]) return;
    const { starts, literals } = this.formula;
    const { place } = this.buckets;
    const { value, position } = this.trail;
    const end = starts[clause + 1];
    this.work += end - starts[clause];
    let choices = 0;
    let best = 0;
    let bestCost = 0x7fffffff;
    for (let i = starts[clause]; i < end; i++) {
      const literal = literals[i];
      if (value[literal] <= 0) continue;
      if (isUsed[literal]) {
        hint[clause] = literal;
        return;
      }
      if (this.isPureUniversal(literal)) continue;
      choices++;
      // A gate has to be justified in turn, and what was assigned early rests on few decisions.
      const own = place[literal >> 1];
      const cost = own > 0 && own < firstGate ? own - firstGate : position[literal >> 1];
      if (cost >= bestCost) continue;
      best = literal;
      bestCost = cost;
    }
    if (choices === 1 || place[best >> 1] > 0) this.use(best, clause);
    else this.undecided.push(clause);
  }

  /** Prefers the innermost existential literal, which reduction may drop, and else the earliest universal one. */
  private coverByCube(clause: number): void {
    if (this.isCovered(clause)) return;
    const { starts, literals, player, depth } = this.formula;
    const { value, position } = this.trail;
    let best = 0;
    let bestCost = 0x7fffffff;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const variable = literals[i] >> 1;
      if (value[literals[i]] <= 0 || this.buckets.place[variable] > 0 || this.isPureUniversal(literals[i]))
        continue;
      const cost = player[variable] === FORALL ? position[variable] : -1 - depth[variable];
      if (cost >= bestCost) continue;
      best = literals[i];
      bestCost = cost;
    }
    this.use(best, clause);
  }

  /** Such a literal has no reason. It is never needed, since its clauses were all satisfied before it. */
  private isPureUniversal(literal: Literal): boolean {
    return this.trail.reason[literal >> 1] === PURE && this.formula.player[literal >> 1] === FORALL;
  }

  private use(literal: Literal, clause: number): void {
    this.hint[clause] = literal;
    this.isUsed[literal] = 1;
    this.used.push(literal);
    this.helper?.satisfy(literal);
  }
}
