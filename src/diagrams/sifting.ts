/**
 * Sifting (Rudell, "Dynamic variable ordering for ordered binary decision diagrams", 1993): moves one variable
 * after another through the order by swapping neighbours, and leaves it where the diagrams were smallest.
 */
import { grown } from '../collections/int-vector.js';
import type { Variable } from '../formula/literal.js';
import type { Task } from '../work/task.js';
import type { Bdd } from './bdd.js';
import { type Edge, HIGH, LOW } from './node-table.js';

/** A variable turns back once the diagrams are this much larger than the best that it has seen. */
const MOST_GROWTH = 1.15;

/**
 * Collects garbage and improves the order for about `ticks`. Every root keeps its edge and its meaning, and the
 * variables `1 .. pinned` keep their order among themselves.
 */
export function* sift(bdd: Bdd, roots: readonly Edge[], ticks: number, pinned = 0): Task<void> {
  yield* bdd.collect(roots);
  const { budget, meter } = bdd;
  const sifter = new Sifter(bdd, roots, yield* bdd.reach(roots), pinned);
  const end = meter.ticks + ticks;
  // A swap cannot stop halfway, and at most triples the nodes of one variable.
  bdd.budget = Infinity;
  for (const variable of sifter.widestFirst()) {
    if (meter.ticks >= end) break;
    if (variable > pinned) yield* sifter.place(variable);
  }
  bdd.budget = budget;
}

class Sifter {
  /** The variables that are pinned or have nodes, from the top down. They trade levels, and the others keep theirs. */
  private readonly order: Variable[] = [];
  /** By variable: its first node, and how many it had at the start. */
  private readonly firstNode: Int32Array;
  private readonly width: Int32Array;
  /** By node: the next of its variable, and the number of edges that lead to it. */
  private sibling: Int32Array;
  private references: Int32Array;

  constructor(
    private readonly bdd: Bdd,
    roots: readonly Edge[],
    live: Int32Array,
    pinned: number,
  ) {
    const { nodes, level, capacity } = bdd;
    this.firstNode = new Int32Array(level.length);
    this.width = new Int32Array(level.length);
    this.sibling = new Int32Array(capacity);
    this.references = new Int32Array(capacity);
    for (const root of roots) this.references[root >> 1]++;
    for (let i = 0; i < live.length; i++) {
      const at = live[i] << 2;
      if (this.width[nodes[at]]++ === 0) this.order.push(nodes[at]);
      this.adopt(live[i], nodes[at], nodes[at + LOW], nodes[at + HIGH]);
    }
    for (let variable = 1; variable <= pinned; variable++)
      if (this.width[variable] === 0) this.order.push(variable);
    this.order.sort((a, b) => level[a] - level[b]);
    bdd.meter.ticks += 8 * live.length;
  }

  widestFirst(): Variable[] {
    return this.order.slice().sort((a, b) => this.width[b] - this.width[a]);
  }

  *place(variable: Variable): Task<void> {
    const { bdd, order } = this;
    let position = order.indexOf(variable);
    let [best, bestSize] = [position, bdd.size];
    const start = position;
    for (const direction of 2 * position < order.length ? [-1, 1] : [1, -1]) {
      while (position + direction >= 0 && position + direction < order.length) {
        this.swap(direction > 0 ? position++ : --position);
        if (bdd.size < bestSize) [best, bestSize] = [position, bdd.size];
        if (bdd.meter.due) yield;
        if ((position - start) * direction > 0 && bdd.size > MOST_GROWTH * bestSize) break;
      }
    }
    while (position !== best) {
      this.swap(position < best ? position++ : --position);
      if (bdd.meter.due) yield;
    }
  }

  /** Swaps the variable at this position with the one below, rewriting in place the nodes that read both. */
  private swap(position: number): void {
    const { bdd, order, firstNode } = this;
    const upper = order[position];
    const lower = order[position + 1];
    let node = firstNode[upper];
    let rewritten = 0;
    let visited = 3;
    firstNode[upper] = 0;
    for (let next; node !== 0; node = next, visited++) {
      next = this.sibling[node];
      const low = bdd.low(node << 1);
      const high = bdd.high(node << 1);
      const lowReads = bdd.labelOf(low) === lower;
      const highReads = bdd.labelOf(high) === lower;
      if (lowReads || highReads) {
        const newLow = this.make(upper, lowReads ? bdd.low(low) : low, highReads ? bdd.low(high) : high);
        const newHigh = this.make(upper, lowReads ? bdd.high(low) : low, highReads ? bdd.high(high) : high);
        this.references[low >> 1]--;
        this.references[high >> 1]--;
        bdd.rewrite(node, lower, newLow, newHigh);
        this.adopt(node, lower, newLow, newHigh);
        rewritten++;
      } else this.enlist(node, upper);
    }
    if (rewritten > 0) this.removeOrphans(lower);
    order[position] = lower;
    order[position + 1] = upper;
    const upperLevel = bdd.level[upper];
    bdd.level[upper] = bdd.level[lower];
    bdd.level[lower] = upperLevel;
    bdd.meter.ticks += 3 * visited + 30 * rewritten;
  }

  private make(variable: Variable, low: Edge, high: Edge): Edge {
    const { bdd } = this;
    const before = bdd.size;
    const edge = bdd.node(variable, low, high);
    if (bdd.size === before) return edge;
    if (bdd.capacity > this.sibling.length) {
      this.sibling = grown(this.sibling, bdd.capacity);
      this.references = grown(this.references, bdd.capacity);
    }
    this.adopt(edge >> 1, variable, low, high);
    return edge;
  }

  /** Only nodes of the variable that rose can die, since the new nodes below it hold all their children. */
  private removeOrphans(variable: Variable): void {
    const { bdd, references, sibling } = this;
    let node = this.firstNode[variable];
    this.firstNode[variable] = 0;
    for (let next; node !== 0; node = next) {
      next = sibling[node];
      if (references[node] > 0) this.enlist(node, variable);
      else {
        references[bdd.low(node << 1) >> 1]--;
        references[bdd.high(node << 1) >> 1]--;
        bdd.remove(node);
      }
    }
  }

  private adopt(node: number, variable: Variable, low: Edge, high: Edge): void {
    this.references[low >> 1]++;
    this.references[high >> 1]++;
    this.enlist(node, variable);
  }

  private enlist(node: number, variable: Variable): void {
    this.sibling[node] = this.firstNode[variable];
    this.firstNode[variable] = node;
  }
}
