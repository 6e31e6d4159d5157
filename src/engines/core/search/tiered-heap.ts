import type { Variable } from '../../../formula/literal.js';

/**
 * One heap of variables for each tier, highest score first. They share their arrays, since a prefix may have
 * a million blocks, and a `Heap` for each would take a kilobyte.
 */
export class TieredHeap {
  /** By variable. It keeps its score while outside the heap. */
  readonly score: Float64Array;
  /** The heap of tier `t` is `items[start[t] .. start[t] + size[t])`. */
  private readonly items: Int32Array;
  private readonly start: Int32Array;
  private readonly size: Int32Array;
  /** By variable: its index in its tier's heap, or -1. */
  private readonly position: Int32Array;

  /** @param capacities By tier: how many variables `tierOf` puts in it. */
  constructor(
    private readonly tierOf: Int32Array,
    capacities: Int32Array,
  ) {
    this.score = new Float64Array(tierOf.length);
    this.items = new Int32Array(tierOf.length);
    this.position = new Int32Array(tierOf.length).fill(-1);
    this.size = new Int32Array(capacities.length);
    let end = 0;
    this.start = capacities.map((capacity) => (end += capacity) - capacity);
  }

  insert(variable: Variable): void {
    if (this.position[variable] < 0) this.siftUp(variable, this.size[this.tierOf[variable]]++);
  }

  pop(tier: number): Variable {
    const top = this.items[this.start[tier]];
    const size = --this.size[tier];
    this.position[top] = -1;
    if (size > 0) this.siftDown(this.items[this.start[tier] + size], 0);
    return top;
  }

  setScore(variable: Variable, score: number): void {
    const rises = score > this.score[variable];
    this.score[variable] = score;
    const index = this.position[variable];
    if (index < 0) return;
    if (rises) this.siftUp(variable, index);
    else this.siftDown(variable, index);
  }

  private siftUp(variable: Variable, index: number): void {
    const { items, position, score } = this;
    const start = this.start[this.tierOf[variable]];
    const own = score[variable];
    while (index > 0) {
      const parentIndex = (index - 1) >> 1;
      const parent = items[start + parentIndex];
      if (score[parent] >= own) break;
      items[start + index] = parent;
      position[parent] = index;
      index = parentIndex;
    }
    items[start + index] = variable;
    position[variable] = index;
  }

  private siftDown(variable: Variable, index: number): void {
    const { items, position, score } = this;
    const start = this.start[this.tierOf[variable]];
    const size = this.size[this.tierOf[variable]];
    const own = score[variable];
    for (let below = 2 * index + 1; below < size; below = 2 * index + 1) {
      if (below + 1 < size && score[items[start + below + 1]] > score[items[start + below]]) below++;
      const child = items[start + below];
      if (score[child] <= own) break;
      items[start + index] = child;
      position[child] = index;
      index = below;
    }
    items[start + index] = variable;
    position[variable] = index;
  }
}
