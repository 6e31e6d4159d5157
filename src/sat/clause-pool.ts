/** A copy of the given clauses with full occurrence lists, kept free of subsumed clauses and needless literals. */
import { IntLists } from '../collections/int-lists.js';
import { IntVector } from '../collections/int-vector.js';
import type { Literal } from '../formula/literal.js';
import type { Meter } from '../work/task.js';
import type { LratLog } from './lrat-log.js';

/** Header fields. A clause is the offset of its header. */
export const SIZE = 0;
/** Its number in the log; `REMOVED` once it is gone. */
export const NUMBER = 1;
/** A bit for each of its variables, modulo 32. */
const SIGNATURE = 2;
export const HEADER = 3;
export const REMOVED = -1;

const MOST_OCCURRENCES_SCANNED = 1000;

export class ClausePool {
  readonly clauses = new IntVector();
  /** By literal. Removed clauses linger until `tidy` meets them. */
  readonly occurrences: IntLists;
  /** By literal: the clauses that hold it. */
  readonly counts: Int32Array;
  /** By variable: 1 if a clause of it has gone since this was last reset. */
  readonly isTouched: Uint8Array;
  /** The numbers of the clauses that others have made needless. */
  readonly dropped = new IntVector();
  hasEmptyClause = false;

  /** The clauses from here on have yet to be compared with the others. */
  private compared = 0;
  private readonly marks: Uint8Array;
  private readonly shorter = new IntVector();

  constructor(
    variableCount: number,
    private readonly meter: Meter,
    readonly log: LratLog | undefined,
  ) {
    this.occurrences = new IntLists(2 * variableCount + 2);
    this.counts = new Int32Array(2 * variableCount + 2);
    this.marks = new Uint8Array(2 * variableCount + 2);
    this.isTouched = new Uint8Array(variableCount + 1).fill(1);
  }

  add({ data, length }: IntVector, number: number): void {
    const { clauses, occurrences, counts } = this;
    const clause = clauses.length;
    clauses.reserve(HEADER + length);
    const own = clauses.data;
    let signature = 0;
    for (let i = 0; i < length; i++) {
      own[clause + HEADER + i] = data[i];
      occurrences.push(data[i], clause);
      counts[data[i]]++;
      signature |= 1 << ((data[i] >> 1) & 31);
    }
    own[clause + SIZE] = length;
    own[clause + NUMBER] = number;
    own[clause + SIGNATURE] = signature;
    clauses.length += HEADER + length;
    if (length === 0) this.hasEmptyClause = true;
    this.meter.ticks += 4 + 3 * length;
  }

  /** Adds what resolution makes of two clauses. */
  addResolvent(literals: IntVector, one: number, other: number): void {
    const { data } = this.clauses;
    this.add(literals, this.log?.onResolve(literals, data[one + NUMBER], data[other + NUMBER]) ?? 0);
  }

  remove(clause: number): void {
    const { data } = this.clauses;
    data[clause + NUMBER] = REMOVED;
    for (let i = clause + HEADER, end = i + data[clause + SIZE]; i < end; i++) {
      this.counts[data[i]]--;
      this.isTouched[data[i] >> 1] = 1;
    }
  }

  /** Clears the literal's list of removed clauses. */
  tidy(literal: Literal): void {
    const { data, start, size } = this.occurrences;
    if (size[literal] === this.counts[literal]) return;
    const clauses = this.clauses.data;
    let kept = start[literal];
    for (let i = kept, end = i + size[literal]; i < end; i++)
      if (clauses[data[i] + NUMBER] !== REMOVED) data[kept++] = data[i];
    this.meter.ticks += size[literal];
    size[literal] = kept - start[literal];
  }

  /** Lets each new clause subsume and shorten the others. False if the meter falls due first. */
  subsume(): boolean {
    const { clauses } = this;
    while (this.compared < clauses.length && !this.hasEmptyClause) {
      const clause = this.compared;
      this.compared += HEADER + clauses.data[clause + SIZE];
      if (clauses.data[clause + NUMBER] !== REMOVED) this.subsumeBy(clause);
      if (this.meter.due) return false;
    }
    return true;
  }

  private subsumeBy(clause: number): void {
    const { marks, counts } = this;
    const { data } = this.clauses;
    const first = clause + HEADER;
    const end = first + data[clause + SIZE];
    let rarest = data[first];
    for (let i = first; i < end; i++) {
      if (counts[data[i]] + counts[data[i] ^ 1] < counts[rarest] + counts[rarest ^ 1]) rarest = data[i];
      marks[data[i]] = 1;
    }
    this.meter.ticks += 4 + end - first;
    if (end - first === 1 || counts[rarest] + counts[rarest ^ 1] <= MOST_OCCURRENCES_SCANNED) {
      this.compareWithList(clause, rarest);
      this.compareWithList(clause, rarest ^ 1);
    }
    for (let i = first; i < end; i++) marks[data[i]] = 0;
  }

  /** The clause's literals are marked. */
  private compareWithList(clause: number, literal: Literal): void {
    const { occurrences, marks } = this;
    const size = this.clauses.data[clause + SIZE];
    const signature = this.clauses.data[clause + SIGNATURE];
    const count = occurrences.size[literal];
    this.meter.ticks += count;
    for (let index = 0; index < count; index++) {
      const other = occurrences.data[occurrences.start[literal] + index];
      const { data } = this.clauses;
      if ((signature & ~data[other + SIGNATURE]) !== 0 || other === clause) continue;
      if (data[other + NUMBER] === REMOVED || data[other + SIZE] < size) continue;
      let shared = 0;
      let clashing = 0;
      for (let i = other + HEADER, end = i + data[other + SIZE]; i < end; i++) {
        shared += marks[data[i]];
        if (marks[data[i] ^ 1] !== 0) clashing = data[i];
      }
      this.meter.ticks += data[other + SIZE] >> 1;
      if (shared + (clashing === 0 ? 0 : 1) < size) continue;
      if (clashing !== 0) this.shorten(other, clashing, clause);
      // Equal binary clauses share a number.
      if (this.log && data[other + SIZE] > 2) this.dropped.push(this.clauses.data[other + NUMBER]);
      this.remove(other);
    }
  }

  private shorten(clause: number, needless: Literal, by: number): void {
    const { shorter } = this;
    const { data } = this.clauses;
    shorter.clear();
    for (let i = clause + HEADER, end = i + data[clause + SIZE]; i < end; i++)
      if (data[i] !== needless) shorter.push(data[i]);
    this.addResolvent(shorter, by, clause);
  }
}
