/**
 * The checker's own binary decision diagrams, kept plain to be read: nothing is freed and nothing reordered.
 * Edges are `FALSE`, `TRUE` or twice a node, plus 1 for its negation. Level 0 is the top.
 */
import { hashRange, scramble } from '../../collections/hash.js';
import { IntVector } from '../../collections/int-vector.js';
import { FALSE, TRUE } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';

export type Edge = number;

/** The level of the constants. */
const BOTTOM = 2 ** 30 - 1;

/** On the stack of `and`, in place of a level: the pair has yet to be split. */
const UNSPLIT = -1;
const STEPS_BETWEEN_PAUSES = 2000;

export class Diagrams {
  /** Three entries for each node: its level, its low edge, which is never negated, and its high edge. */
  private readonly nodes = new IntVector();
  private table = new Int32Array(1 << 10);
  /** Three entries for each slot: two edges and their conjunction. */
  private cache = new Int32Array(3 << 9);
  private readonly pairs = new IntVector();
  private readonly results = new IntVector();

  constructor(private readonly meter: Meter) {
    this.nodes.pushAll([BOTTOM, FALSE, FALSE]);
  }

  get edgeCount(): number {
    return (2 * this.nodes.length) / 3;
  }

  levelOf(edge: Edge): number {
    return this.nodes.data[3 * (edge >> 1)];
  }

  /** The function with the variable at this level set to 0 or 1. No variable above it may be read. */
  child(edge: Edge, level: number, value: number): Edge {
    const { data } = this.nodes;
    const at = 3 * (edge >> 1);
    return data[at] === level ? data[at + 1 + value] ^ (edge & 1) : edge;
  }

  /** The level must lie above both functions. */
  node(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const { nodes } = this;
    const sign = low & 1;
    const fresh = nodes.length / 3;
    nodes.push(level);
    nodes.push(low ^ sign);
    nodes.push(high ^ sign);
    const node = this.file(fresh);
    if (node !== fresh) nodes.length -= 3;
    else if (2 * fresh > this.table.length) this.grow();
    return 2 * node + sign;
  }

  *and(a: Edge, b: Edge): Task<Edge> {
    this.schedule(a, b, UNSPLIT);
    while (this.pairs.length > 0) if (this.meter.spend(8 * this.conjoinSome())) yield;
    return this.results.pop();
  }

  /**
   * A number for the root, made from numbers for the children. The constants stand for themselves.
   * `known` holds the numbers of the edges that are done, and may serve several calls.
   */
  *fold(
    root: Edge,
    known: Map<Edge, number>,
    combine: (level: number, low: number, high: number) => number | Task<number>,
  ): Task<number> {
    const valueOf = (edge: Edge): number | undefined => (edge <= TRUE ? edge : known.get(edge));
    for (const path = valueOf(root) === undefined ? [root] : []; path.length > 0;) {
      const edge = path[path.length - 1];
      const level = this.levelOf(edge);
      const low = valueOf(this.child(edge, level, 0));
      const high = valueOf(this.child(edge, level, 1));
      if (low === undefined || high === undefined)
        path.push(this.child(edge, level, low === undefined ? 0 : 1));
      else {
        const value = combine(level, low, high);
        known.set(path.pop()!, typeof value === 'number' ? value : yield* value);
      }
      if (this.meter.spend(12)) yield;
    }
    return valueOf(root)!;
  }

  /** Returns the number of steps taken. */
  private conjoinSome(): number {
    const { pairs, results } = this;
    let steps = 0;
    for (; pairs.length > 0 && steps < STEPS_BETWEEN_PAUSES; steps++) {
      const level = pairs.pop();
      const b = pairs.pop();
      const a = pairs.pop();
      const slot = 3 * (scramble(Math.imul(a, 0x9e3779b1) ^ b) & (this.table.length / 2 - 1));
      const { cache } = this;
      if (level !== UNSPLIT) {
        const high = results.pop();
        results.push(this.node(level, results.pop(), high));
        cache[slot] = a;
        cache[slot + 1] = b;
        cache[slot + 2] = results.last();
      } else if (a === FALSE || a === (b ^ 1)) results.push(FALSE);
      else if (a === TRUE || a === b) results.push(b);
      else if (cache[slot] === a && cache[slot + 1] === b) results.push(cache[slot + 2]);
      else {
        const top = Math.min(this.levelOf(a), this.levelOf(b));
        this.schedule(a, b, top);
        this.schedule(this.child(a, top, 1), this.child(b, top, 1), UNSPLIT);
        this.schedule(this.child(a, top, 0), this.child(b, top, 0), UNSPLIT);
      }
    }
    return steps;
  }

  private schedule(a: Edge, b: Edge, level: number): void {
    this.pairs.push(Math.min(a, b));
    this.pairs.push(Math.max(a, b));
    this.pairs.push(level);
  }

  /** The first node with the same entries. If there is none before it, it enters the table. */
  private file(node: number): number {
    const { table } = this;
    const { data } = this.nodes;
    const at = 3 * node;
    for (let slot = hashRange(data, at, at + 3); ; slot++) {
      const other = 3 * (table[slot & (table.length - 1)] ||= node);
      if (data[other] === data[at] && data[other + 1] === data[at + 1] && data[other + 2] === data[at + 2])
        return other / 3;
    }
  }

  private grow(): void {
    this.table = new Int32Array(2 * this.table.length);
    this.cache = new Int32Array(2 * this.cache.length);
    for (let node = 1; 3 * node < this.nodes.length; node++) this.file(node);
    this.meter.ticks += this.nodes.length;
  }
}
