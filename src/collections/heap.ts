import { grown } from './int-vector.js';

/** A binary heap of small integers, highest score first. An item keeps its score while outside the heap. */
export class Heap {
  size = 0;
  score: Float64Array;
  private items: Int32Array;
  /** One more than the item's index in `items`; 0 when absent. */
  private position: Int32Array;

  constructor(capacity = 0) {
    this.score = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
    this.position = new Int32Array(capacity);
  }

  /** Makes sure that items `0 .. capacity - 1` fit. */
  ensure(capacity: number): void {
    this.score = grown(this.score, capacity);
    this.items = grown(this.items, capacity);
    this.position = grown(this.position, capacity);
  }

  has(item: number): boolean {
    return this.position[item] !== 0;
  }

  top(): number {
    return this.items[0];
  }

  insert(item: number): void {
    if (this.position[item] === 0) this.siftUp(item, this.size++);
  }

  pop(): number {
    const top = this.items[0];
    this.position[top] = 0;
    if (--this.size > 0) this.siftDown(this.items[this.size], 0);
    return top;
  }

  setScore(item: number, score: number): void {
    const rises = score > this.score[item];
    this.score[item] = score;
    const index = this.position[item] - 1;
    if (index < 0) return;
    if (rises) this.siftUp(item, index);
    else this.siftDown(item, index);
  }

  /** Multiplies every score by a positive factor, which keeps the order. */
  rescale(factor: number): void {
    for (let item = 0; item < this.score.length; item++) this.score[item] *= factor;
  }

  private siftUp(item: number, index: number): void {
    const { items, position, score } = this;
    const own = score[item];
    while (index > 0) {
      const parentIndex = (index - 1) >> 1;
      const parent = items[parentIndex];
      if (score[parent] >= own) break;
      items[index] = parent;
      position[parent] = index + 1;
      index = parentIndex;
    }
    items[index] = item;
    position[item] = index + 1;
  }

  private siftDown(item: number, index: number): void {
    const { items, position, score, size } = this;
    const own = score[item];
    for (let childIndex = 2 * index + 1; childIndex < size; childIndex = 2 * index + 1) {
      if (childIndex + 1 < size && score[items[childIndex + 1]] > score[items[childIndex]]) childIndex++;
      const child = items[childIndex];
      if (score[child] <= own) break;
      items[index] = child;
      position[child] = index + 1;
      index = childIndex;
    }
    items[index] = item;
    position[item] = index + 1;
  }
}
