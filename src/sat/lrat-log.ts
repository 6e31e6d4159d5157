/**
 * Tells why each clause that the solver learns follows from earlier ones, as steps of LRAT. The numbers of the
 * clauses are all kept here, and the reasons are read off the trail, so a solver without a log pays nothing.
 */
import { scramble } from '../collections/hash.js';
import { grown, IntVector } from '../collections/int-vector.js';
import type { LratSteps } from '../formats/lrat-steps.js';
import type { Literal } from '../formula/literal.js';
import { FIRST_CLAUSE, GARBAGE, GLUE, HEADER, SIZE } from './clause-arena.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';

/** The given clauses count from 1 in the order in which the solver gets them. None may hold a constant. */
export class LratLog {
  private lastGiven = 0;
  /** The number of the clause that the solver is about to add, if that is no given one. */
  private announced = 0;
  /** By a quarter of a clause's offset: its number. */
  private longs = new Int32Array(0);
  private readonly pairs = new PairNumbers();
  /** By variable: the number of the unit clause that fixes it. */
  private units = new Int32Array(0);
  /** The trail up to here has its unit clauses. */
  private facts = 0;
  /** By variable: the last step whose reasons account for it. */
  private marks = new Int32Array(0);
  private readonly pending = new IntVector();
  private readonly signed = new IntVector();
  private readonly reasons = new IntVector();

  /** `last` starts as the number of all the clauses that will be given. */
  constructor(
    private readonly propagator: Propagator,
    private readonly sink: LratSteps,
    private last: number,
  ) {}

  /** Before a clause is stored as `kept`, which lacks the literals that are false for good; or is dropped. */
  onAdd(literals: ArrayLike<Literal>, kept?: IntVector): void {
    let number = this.announced || ++this.lastGiven;
    this.announced = 0;
    if (!kept) return;
    if (kept.length < literals.length || kept.length === 0) {
      this.begin(kept.data, kept.length);
      for (let i = 0; i < literals.length; i++) this.explain(literals[i]);
      number = this.end(number);
    }
    this.file(kept, number);
  }

  /** Before the solver backtracks and stores the clause. */
  onLearn(conflict: number, learned: IntVector): void {
    this.begin(learned.data, learned.length);
    this.file(learned, this.endIn(conflict));
  }

  onContradiction(conflict: number): void {
    this.begin([], 0);
    this.endIn(conflict);
  }

  /** Before the solver adds a clause whose last literal the trail implies from the negations of the others. */
  onImplied(clause: readonly Literal[]): void {
    this.begin(clause, clause.length);
    this.announced = this.endAt(clause[clause.length - 1]);
  }

  /** As `onImplied`, for a clause that is stored at once. */
  onShorten(clause: IntVector): void {
    this.begin(clause.data, clause.length);
    this.file(clause, this.endAt(clause.last()));
  }

  /** The number for a copy of a stored clause that lacks the literals that are false for good. */
  onCopy(clause: number, kept: IntVector): number {
    if (kept.length === this.propagator.arena.data[clause + SIZE]) return this.longs[clause >> 2];
    this.begin(kept.data, kept.length);
    return this.endIn(clause);
  }

  /** The number for the resolvent of two clauses, which are given by number. */
  onResolve(resolvent: IntVector, one: number, other: number): number {
    this.open(resolvent.data, resolvent.length);
    this.reasons.push(one);
    return this.end(other);
  }

  /** Before the solver adds a clause again that once had this number. */
  onRestore(number: number): void {
    this.announced = number;
  }

  /** Before a clause becomes garbage that lives on in a copy. */
  keepNumber(clause: number): void {
    this.longs[clause >> 2] = 0;
  }

  numberOfPair(one: Literal, other: Literal): number {
    return this.pairs.get(one, other);
  }

  forget(numbers: IntVector): void {
    for (let i = 0; i < numbers.length; i++) this.sink.delete(numbers.data[i]);
  }

  /** Before garbage is collected. */
  onCollect(): void {
    const { data, length } = this.propagator.arena;
    let free = FIRST_CLAUSE;
    for (let clause = FIRST_CLAUSE; clause < length; clause += HEADER + data[clause + SIZE]) {
      if (data[clause + GLUE] === GARBAGE) {
        if (this.longs[clause >> 2] !== 0) this.sink.delete(this.longs[clause >> 2]);
      } else {
        this.longs[free >> 2] = this.longs[clause >> 2];
        free += HEADER + data[clause + SIZE];
      }
    }
  }

  /** Derives a unit clause for each new fact, while its reason is still known. */
  settleFacts(): void {
    const { trail, levelEnds, assigned, variableCount } = this.propagator;
    this.units = grown(this.units, variableCount + 1);
    this.marks = grown(this.marks, variableCount + 1);
    for (const end = levelEnds.length > 0 ? levelEnds.data[0] : assigned; this.facts < end; this.facts++) {
      const fact = trail[this.facts];
      if (this.units[fact >> 1] !== 0) continue;
      this.open([fact], 1);
      this.units[fact >> 1] = this.endAt(fact);
    }
  }

  /** Before the solver stores a clause that has this number. */
  file({ data, length }: IntVector, number: number): void {
    const { arena, variableCount } = this.propagator;
    if (length === 1) (this.units = grown(this.units, variableCount + 1))[data[0] >> 1] = number;
    else if (length === 2) this.pairs.set(data[0], data[1], number);
    else (this.longs = grown(this.longs, (arena.length >> 2) + 1))[arena.length >> 2] = number;
  }

  private begin(clause: ArrayLike<Literal>, length: number): void {
    this.settleFacts();
    this.open(clause, length);
  }

  private open(clause: ArrayLike<Literal>, length: number): void {
    this.last++;
    this.signed.clear();
    this.reasons.clear();
    for (let i = 0; i < length; i++) {
      this.marks[clause[i] >> 1] = this.last;
      this.signed.push(clause[i] & 1 ? -(clause[i] >> 1) : clause[i] >> 1);
    }
  }

  /** Ends a step with the clause that implied the literal. */
  private endAt(implied: Literal): number {
    const reason = this.propagator.reasons[implied >> 1];
    if (reason >= 0) return this.endIn(reason);
    this.explain(~reason);
    return this.end(this.pairs.get(implied, ~reason));
  }

  private endIn(conflict: number): number {
    const { data } = this.propagator.arena;
    const first = conflict + HEADER;
    const size = data[conflict + SIZE];
    for (let i = first; i < first + size; i++) this.explain(data[i]);
    return this.end(size === 2 ? this.pairs.get(data[first], data[first + 1]) : this.longs[conflict >> 2]);
  }

  private end(conflict: number): number {
    this.reasons.push(conflict);
    this.propagator.meter.ticks += 10 + 5 * this.reasons.length;
    this.sink.derive(this.signed.view(), this.reasons.view());
    return this.last;
  }

  /** Lists the reasons why a literal is false, each after those that it needs. They wait negated in `pending`. */
  private explain(literal: Literal): void {
    const { pending, marks, last } = this;
    const { reasons, levels } = this.propagator;
    const { data } = this.propagator.arena;
    pending.push(literal);
    while (pending.length > 0) {
      const next = pending.pop();
      if (next < 0) this.reasons.push(-next);
      if (next < 0 || marks[next >> 1] === last) continue;
      marks[next >> 1] = last;
      const reason = reasons[next >> 1];
      if (levels[next >> 1] === 0) this.reasons.push(this.units[next >> 1]);
      else if (reason < 0) {
        pending.push(-this.pairs.get(next ^ 1, ~reason));
        pending.push(~reason);
      } else if (reason !== NO_CLAUSE) {
        pending.push(-this.longs[reason >> 2]);
        for (let i = reason + HEADER + 1, end = reason + HEADER + data[reason + SIZE]; i < end; i++)
          if (marks[data[i] >> 1] !== last) pending.push(data[i]);
      }
    }
  }
}

/** The numbers of the binary clauses, which have no place in the arena. A slot is two literals and a number. */
class PairNumbers {
  private slots = new Int32Array(3 << 8);
  private mask = (1 << 8) - 1;
  private count = 0;

  get(a: Literal, b: Literal): number {
    return this.slots[this.find(Math.min(a, b), Math.max(a, b)) + 2];
  }

  set(a: Literal, b: Literal, number: number): void {
    if (2 * ++this.count > this.mask) this.grow();
    const at = this.find(Math.min(a, b), Math.max(a, b));
    this.slots[at] = Math.min(a, b);
    this.slots[at + 1] = Math.max(a, b);
    this.slots[at + 2] = number;
  }

  private find(low: Literal, high: Literal): number {
    const { slots, mask } = this;
    for (let slot = scramble(Math.imul(low, 0x9e3779b1) + high); ; slot++) {
      const at = 3 * (slot & mask);
      if (slots[at] === 0 || (slots[at] === low && slots[at + 1] === high)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    const factor = this.mask < 1 << 19 ? 8 : 2;
    this.slots = new Int32Array(factor * old.length);
    this.mask = factor * (this.mask + 1) - 1;
    this.count = 1;
    for (let at = 0; at < old.length; at += 3) if (old[at] !== 0) this.set(old[at], old[at + 1], old[at + 2]);
  }
}
