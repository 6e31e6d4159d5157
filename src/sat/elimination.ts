/**
 * Bounded variable elimination (Eén and Biere, "Effective Preprocessing in SAT through Variable and Clause
 * Elimination", 2005). A variable that an AND gate defines is replaced by its definition, and so is one that equals
 * another literal, which is a gate of one input.
 */
import { Heap } from '../collections/heap.js';
import { IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import type { Meter } from '../work/task.js';
import * as layout from './clause-pool.js';
import { Eliminated } from './eliminated.js';

const { HEADER, NUMBER, SIZE } = layout;

const MOST_OCCURRENCES = 200;
const LONGEST_RESOLVENT = 40;

export class Elimination {
  readonly eliminated: Eliminated;

  private readonly queue: Heap;
  private readonly marks: Uint8Array;
  private readonly resolvent = new IntVector();
  /** By sign: the clauses of the variable at hand, those of its gate first. */
  private readonly sides = [new IntVector(), new IntVector()];
  private readonly gateCounts = [0, 0];
  /** The pairs of clauses whose resolvents are needed. */
  private readonly pairs = new IntVector();

  /** An elimination may add `slack` more clauses than it removes. */
  constructor(
    private readonly pool: layout.ClausePool,
    private readonly isFrozen: Uint8Array,
    private readonly slack: number,
    private readonly meter: Meter,
  ) {
    this.eliminated = new Eliminated(meter);
    this.queue = new Heap(pool.isTouched.length);
    this.marks = new Uint8Array(pool.counts.length);
  }

  /** True once no variable is left to try or the meter reads `endAt`, and false if it falls due first. */
  run(endAt: number): boolean {
    const { pool, queue } = this;
    while (pool.subsume()) {
      if (pool.hasEmptyClause || this.meter.ticks >= endAt || (queue.size === 0 && !this.refill()))
        return true;
      this.attempt(queue.pop());
      if (this.meter.due) break;
    }
    return false;
  }

  private refill(): boolean {
    const { isTouched, counts } = this.pool;
    for (let variable = 1; variable < isTouched.length; variable++) {
      const positives = counts[2 * variable];
      const negatives = counts[2 * variable + 1];
      if (!isTouched[variable] || this.isFrozen[variable] || positives + negatives === 0) continue;
      this.queue.setScore(variable, -(positives * negatives + positives + negatives));
      this.queue.insert(variable);
    }
    this.meter.ticks += isTouched.length + 10 * this.queue.size;
    return this.queue.size > 0;
  }

  private attempt(variable: Variable): void {
    const { pool, pairs, sides, eliminated } = this;
    pool.isTouched[variable] = 0;
    this.meter.ticks += 20;
    if (!this.gather(2 * variable) || !this.gather(2 * variable + 1)) return;
    if (!this.choosePairs(variable, this.findGate(2 * variable) || this.findGate(2 * variable + 1))) return;
    for (let i = 0; i < pairs.length; i += 2) {
      this.mark(pairs.data[i], 1);
      this.resolve(pairs.data[i], pairs.data[i + 1], variable);
      this.mark(pairs.data[i], 0);
      pool.addResolvent(this.resolvent, pairs.data[i], pairs.data[i + 1]);
    }
    eliminated.open(variable);
    const { data } = pool.clauses;
    for (const side of sides) {
      for (let i = 0; i < side.length; i++) {
        const clause = side.data[i];
        eliminated.add(data, clause + HEADER, clause + HEADER + data[clause + SIZE], data[clause + NUMBER]);
        pool.remove(clause);
      }
    }
  }

  /** Lists the literal's clauses. False if they are too many, or if it is a fact, which the search should know. */
  private gather(literal: Literal): boolean {
    const { pool } = this;
    if (pool.counts[literal] > MOST_OCCURRENCES) return false;
    pool.tidy(literal);
    const side = this.sides[literal & 1];
    const { data, start, size } = pool.occurrences;
    side.clear();
    for (let i = start[literal]; i < start[literal] + size[literal]; i++) {
      if (pool.clauses.data[data[i] + SIZE] === 1) return false;
      side.push(data[i]);
    }
    this.meter.ticks += 2 * side.length;
    return true;
  }

  /** Whether clauses say that the literal is a conjunction. If so, they move to the front of the sides. */
  private findGate(output: Literal): boolean {
    const { marks, gateCounts } = this;
    const { data } = this.pool.clauses;
    const longs = this.sides[output & 1];
    const binaries = this.sides[~output & 1];
    this.markImplied(output, 1);
    let found = 0;
    for (; found < longs.length; found++) {
      let at = longs.data[found] + HEADER;
      const end = at + data[longs.data[found] + SIZE];
      while (at < end && (data[at] === output || marks[data[at] ^ 1] === 1)) at++;
      if (at === end) break;
    }
    this.markImplied(output, 0);
    if (found === longs.length) return false;

    swap(longs, 0, found);
    this.mark(longs.data[0], 1);
    let count = 0;
    for (let i = 0; i < binaries.length; i++) {
      const input = this.partnerIn(binaries.data[i], output ^ 1);
      if (input !== 0 && marks[input ^ 1] === 1) swap(binaries, count++, i);
    }
    this.mark(longs.data[0], 0);
    gateCounts[output & 1] = 1;
    gateCounts[~output & 1] = count;
    return true;
  }

  private markImplied(literal: Literal, mark: number): void {
    const { data, length } = this.sides[~literal & 1];
    for (let i = 0; i < length; i++) this.marks[this.partnerIn(data[i], literal ^ 1)] = mark;
    this.meter.ticks += length;
  }

  /** The other literal of a binary clause, and 0 for a longer one. */
  private partnerIn(clause: number, literal: Literal): Literal {
    const { data } = this.pool.clauses;
    return data[clause + SIZE] === 2 ? data[clause + HEADER] ^ data[clause + HEADER + 1] ^ literal : 0;
  }

  /** False if the resolvents are too many or too long. With a gate, each needs one parent from it and one other. */
  private choosePairs(variable: Variable, hasGate: boolean): boolean {
    const { pairs, gateCounts } = this;
    const positives = this.sides[0];
    const negatives = this.sides[1];
    const most = 2 * (positives.length + negatives.length + this.slack);
    let fits = true;
    pairs.clear();
    for (let i = 0; i < positives.length && fits; i++) {
      const one = positives.data[i];
      const isOfGate = hasGate && i < gateCounts[0];
      const end = hasGate && !isOfGate ? gateCounts[1] : negatives.length;
      this.mark(one, 1);
      for (let j = isOfGate ? gateCounts[1] : 0; j < end && fits; j++) {
        if (!this.resolve(one, negatives.data[j], variable)) continue;
        pairs.push(one);
        pairs.push(negatives.data[j]);
        fits = pairs.length <= most && this.resolvent.length <= LONGEST_RESOLVENT;
      }
      this.mark(one, 0);
    }
    return fits;
  }

  private mark(clause: number, mark: number): void {
    const { data } = this.pool.clauses;
    for (let i = clause + HEADER, end = i + data[clause + SIZE]; i < end; i++) this.marks[data[i]] = mark;
    this.meter.ticks += 1 + (data[clause + SIZE] >> 1);
  }

  /** Fills `resolvent`, unless that is a tautology. The first clause is marked. */
  private resolve(marked: number, other: number, pivot: Variable): boolean {
    const { marks, resolvent } = this;
    const { data } = this.pool.clauses;
    this.meter.ticks += 2 + ((data[marked + SIZE] + data[other + SIZE]) >> 1);
    resolvent.clear();
    for (let i = other + HEADER, end = i + data[other + SIZE]; i < end; i++) {
      if (data[i] >> 1 === pivot || marks[data[i]] === 1) continue;
      if (marks[data[i] ^ 1] === 1) return false;
      resolvent.push(data[i]);
    }
    for (let i = marked + HEADER, end = i + data[marked + SIZE]; i < end; i++)
      if (data[i] >> 1 !== pivot) resolvent.push(data[i]);
    return true;
  }
}

function swap({ data }: IntVector, one: number, other: number): void {
  const value = data[one];
  data[one] = data[other];
  data[other] = value;
}
