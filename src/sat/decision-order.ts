/**
 * Which variable to decide next. The focused mode moves the variables of each conflict to the front of a
 * queue, which costs next to nothing in short calls; the stable mode ranks them by decaying scores.
 * See Biere and Fröhlich, "Evaluating CDCL Variable Scoring Schemes", 2015.
 */
import { Heap } from '../collections/heap.js';
import { grown, type IntVector } from '../collections/int-vector.js';
import type { Variable } from '../formula/literal.js';

const SCORE_DECAY = 0.95;
const SCORE_LIMIT = 1e100;
/** The variables of a larger conflict move in any order, since sorting them cannot pause. */
const MOST_SORTED = 50_000;
/** Once one variable in this many is released, a walk from the front costs less than finding the first of them. */
const SHARE_FOR_RESCAN = 8;

export class DecisionOrder {
  stable = false;

  private readonly heap = new Heap();
  private increment = 1;

  /** The queue is a ring through variable 0, so its front is `older[0]`. */
  private older = new Int32Array(1);
  private newer = new Int32Array(1);
  private movedAt = new Float64Array(1);
  private clock = 0;
  /** Every variable nearer to the front than this one has a value. */
  private cursor = 0;

  ensure(capacity: number): void {
    this.older = grown(this.older, capacity);
    this.newer = grown(this.newer, capacity);
    this.movedAt = grown(this.movedAt, capacity);
    if (this.stable) this.heap.ensure(capacity);
  }

  add(variable: Variable): void {
    this.enqueue(variable);
    this.cursor = variable;
    if (this.stable) this.heap.insert(variable);
  }

  setStable(stable: boolean): void {
    if (stable === this.stable) return;
    this.stable = stable;
    this.cursor = this.older[0];
    if (!stable) return;
    this.heap.ensure(this.older.length);
    for (let variable = this.older[0]; variable !== 0; variable = this.older[variable])
      this.heap.insert(variable);
  }

  /** The best variable without a value. There must be one. */
  next(values: Int8Array): Variable {
    if (this.stable) {
      const { heap } = this;
      while (values[heap.top() << 1] !== 0) heap.pop();
      return heap.top();
    }
    const { older } = this;
    let variable = this.cursor;
    while (values[variable << 1] !== 0) variable = older[variable];
    return (this.cursor = variable);
  }

  rank(variable: Variable): number {
    return this.stable ? this.heap.score[variable] : this.movedAt[variable];
  }

  /** Takes back the variables of `trail[start .. end)`, which have lost their values. */
  release(trail: Int32Array, start: number, end: number): void {
    if (this.stable) {
      for (let i = start; i < end; i++) this.heap.insert(trail[i] >> 1);
      return;
    }
    const { movedAt } = this;
    if (SHARE_FOR_RESCAN * (end - start) > movedAt.length) {
      this.cursor = this.older[0];
      return;
    }
    let { cursor } = this;
    for (let i = start; i < end; i++) if (movedAt[trail[i] >> 1] > movedAt[cursor]) cursor = trail[i] >> 1;
    this.cursor = cursor;
  }

  /** Takes back a variable that had been set aside. */
  restore(variable: Variable): void {
    if (this.stable) this.heap.insert(variable);
    else this.cursor = this.older[0];
  }

  /** Favours the variables of a conflict, all of which have values. May reorder the list. */
  bump(variables: IntVector): void {
    if (this.stable) this.raiseScores(variables);
    else this.moveToFront(variables);
  }

  private raiseScores({ data, length }: IntVector): void {
    const { heap, increment } = this;
    for (let i = 0; i < length; i++) heap.setScore(data[i], heap.score[data[i]] + increment);
    this.increment /= SCORE_DECAY;
    if (increment < SCORE_LIMIT) return;
    heap.rescale(1 / SCORE_LIMIT);
    this.increment /= SCORE_LIMIT;
  }

  private moveToFront({ data, length }: IntVector): void {
    const { older, newer } = this;
    if (length <= MOST_SORTED) sortByKey(data, length, this.movedAt);
    for (let i = 0; i < length; i++) {
      const variable = data[i];
      if (variable === this.cursor) this.cursor = older[variable];
      older[newer[variable]] = older[variable];
      newer[older[variable]] = newer[variable];
      this.enqueue(variable);
    }
  }

  private enqueue(variable: Variable): void {
    const { older, newer } = this;
    older[variable] = older[0];
    newer[variable] = 0;
    newer[older[0]] = variable;
    older[0] = variable;
    this.movedAt[variable] = ++this.clock;
  }
}

/** Shell sort by rising key: in place, and without the calls to a comparator that the built-in sort makes. */
function sortByKey(items: Int32Array, length: number, keys: Float64Array): void {
  let gap = 1;
  while (9 * gap < length) gap = 3 * gap + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let i = gap; i < length; i++) {
      const item = items[i];
      const key = keys[item];
      let j = i;
      for (; j >= gap && keys[items[j - gap]] > key; j -= gap) items[j] = items[j - gap];
      items[j] = item;
    }
  }
}
