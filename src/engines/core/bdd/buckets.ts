/** The terms of a conjunction, filed under the variables that are to be eliminated from it. */
import { Heap } from '../../../collections/heap.js';
import type { Variable } from '../../../formula/literal.js';
import type { Meter } from '../../../work/task.js';
import type { Term } from './terms.js';

/** Up to this total of their supports, the width of a bucket is counted exactly. */
const EXACT_WIDTH = 400;

export type Schedule = 'bottom-up' | 'narrowest';

export interface Bucket {
  readonly index: number;
  readonly variable: Variable;
  readonly terms: Set<Term>;
  /** The sum of the terms' numbers of variables. */
  width: number;
}

/** Ranks buckets for elimination, cheapest first. */
export class Scheduler {
  private readonly firstLevel: Int32Array;
  private readonly seen: Int32Array;
  private stamp = 0;

  constructor(
    private readonly schedule: Schedule,
    level: Int32Array,
    readonly meter: Meter,
  ) {
    this.firstLevel = level.slice();
    this.seen = new Int32Array(level.length);
  }

  cost(bucket: Bucket): number {
    if (bucket.terms.size === 1) return -Infinity;
    const height = 1 - this.firstLevel[bucket.variable] / this.firstLevel.length;
    if (this.schedule === 'bottom-up') return height;

    return (bucket.width > EXACT_WIDTH ? bucket.width : this.exactWidth(bucket)) + height;
  }

  private exactWidth(bucket: Bucket): number {
    const { seen } = this;
    const stamp = ++this.stamp;
    let width = 0;
    for (const { support } of bucket.terms) {
      for (let i = 0; i < support.length; i++) {
        if (seen[support[i]] !== stamp) width++;
        seen[support[i]] = stamp;
      }
    }
    this.meter.ticks += bucket.width >> 1;
    return width;
  }
}

export class Buckets {
  readonly terms = new Set<Term>();
  private readonly buckets: Bucket[];
  private readonly byVariable = new Map<Variable, Bucket>();
  private readonly changed = new Set<Bucket>();
  private readonly queue: Heap;

  constructor(
    variables: readonly Variable[],
    private readonly scheduler: Scheduler,
  ) {
    this.buckets = variables.map((variable, index) => ({
      index,
      variable,
      terms: new Set(),
      width: 0,
    }));
    for (const bucket of this.buckets) this.byVariable.set(bucket.variable, bucket);
    this.queue = new Heap(variables.length);
  }

  add(term: Term): void {
    this.terms.add(term);
    this.file(term, 1);
  }

  /** Takes a term out, and returns the variables to eliminate that no other term holds. */
  remove(term: Term): Variable[] {
    this.terms.delete(term);
    this.file(term, -1);
    return term.support.filter((variable) => this.byVariable.get(variable)?.terms.size === 0);
  }

  /** The terms of the cheapest bucket, or nothing when all are empty. */
  next(): Term[] | undefined {
    const { queue } = this;
    for (const bucket of this.changed) {
      if (bucket.terms.size === 0) continue;
      queue.setScore(bucket.index, -this.scheduler.cost(bucket));
      queue.insert(bucket.index);
    }
    this.changed.clear();
    while (queue.size > 0) {
      const { terms } = this.buckets[queue.pop()];
      if (terms.size > 0) return [...terms];
    }
    return undefined;
  }

  private file(term: Term, sign: 1 | -1): void {
    for (const variable of term.support) {
      const bucket = this.byVariable.get(variable);
      if (bucket === undefined) continue;
      if (sign > 0) bucket.terms.add(term);
      else bucket.terms.delete(term);
      bucket.width += sign * term.support.length;

      this.changed.add(bucket);
    }
    this.scheduler.meter.ticks += 10 + 10 * term.support.length;
  }
}
