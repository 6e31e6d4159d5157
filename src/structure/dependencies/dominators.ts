/**
 * Dominators by the semi-NCA variant of Lengauer and Tarjan's method, in near-linear time. In an undirected
 * graph they are the cut vertices on the way from the root.
 */
import { IntVector } from '../../collections/int-vector.js';
import type { Meter, Task } from '../../work/task.js';
import type { Graph } from '../graph.js';

/** Serves one root after another. Beside `numberOf`, arrays are indexed by depth-first number, from 1. */
export class Dominators {
  /** The nodes reached, after a placeholder, by number. */
  readonly nodes = new IntVector();
  private readonly numberOf: Int32Array;
  private readonly nextArc: Int32Array;
  /** First the parent in the search, in the end the immediate dominator. */
  private readonly parent: Int32Array;
  private readonly semi: Int32Array;
  private readonly ancestor: Int32Array;
  private readonly leastSemi: Int32Array;
  /** The dominator tree's subtrees, as ranges of positions. */
  private readonly position: Int32Array;
  private readonly size: Int32Array;
  private readonly path = new IntVector();

  constructor(
    private readonly forward: Graph,
    private readonly backward: Graph,
    private readonly meter: Meter,
  ) {
    const array = (): Int32Array => new Int32Array(forward.starts.length);
    this.numberOf = array();
    this.nextArc = array();
    this.parent = array();
    this.semi = array();
    this.ancestor = array();
    this.leastSemi = array();
    this.position = array();
    this.size = array();
  }

  /** Searches from the root. No path enters a node for which `isOpen` fails. */
  *find(root: number, isOpen: (node: number) => boolean): Task<void> {
    const { nodes, meter } = this;
    while (nodes.length > 0) this.numberOf[nodes.pop()] = 0;
    nodes.push(0);
    for (let current = this.visit(root, 0); current !== 0;) {
      current = this.stepFrom(current, isOpen);
      if (meter.due) yield;
    }
    for (let number = nodes.length - 1; number > 1; number--) if (meter.spend(this.findSemi(number))) yield;
    const { parent, semi } = this;
    for (let number = 2; number < nodes.length; number++) {
      let steps = 2;
      for (; parent[number] > semi[number]; steps++) parent[number] = parent[parent[number]];
      if (meter.spend(steps)) yield;
    }
    this.layOutTree();
  }

  /** Whether some path from the root reaches `node` and does not meet `avoided`. */
  reachesAvoiding(node: number, avoided: number): boolean {
    const own = this.numberOf[node];
    const other = this.numberOf[avoided];
    if (own === 0 || other === 0) return own !== 0;
    const offset = this.position[own] - this.position[other];
    return offset < 0 || offset >= this.size[other];
  }

  private visit(node: number, parent: number): number {
    const number = this.nodes.length;
    this.nodes.push(node);
    this.numberOf[node] = this.leastSemi[number] = number;
    this.parent[number] = this.ancestor[number] = parent;
    this.nextArc[number] = this.forward.starts[node];
    this.size[number] = 1;
    return number;
  }

  /** Goes to a new child, or else back to the parent. */
  private stepFrom(number: number, isOpen: (node: number) => boolean): number {
    const { starts, heads } = this.forward;
    const end = starts[this.nodes.data[number] + 1];
    while (this.nextArc[number] < end) {
      const head = heads[this.nextArc[number]++];
      this.meter.ticks += 2;
      if (this.numberOf[head] === 0 && isOpen(head)) return this.visit(head, number);
    }
    return this.parent[number];
  }

  private findSemi(number: number): number {
    const { starts, heads } = this.backward;
    const node = this.nodes.data[number];
    let semi = number;
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      const tail = this.numberOf[heads[arc]];
      if (tail !== 0) semi = Math.min(semi, this.leastSemiAbove(tail, number));
    }
    this.semi[number] = this.leastSemi[number] = semi;
    return 2 + 2 * (starts[node + 1] - starts[node]);
  }

  /** The least semi-dominator on the tree path up from `number`, as far as its numbers exceed `bound`. */
  private leastSemiAbove(number: number, bound: number): number {
    const { ancestor, leastSemi, path } = this;
    for (let step = number; ancestor[step] > bound; step = ancestor[step]) path.push(step);
    while (path.length > 0) {
      const step = path.pop();
      leastSemi[step] = Math.min(leastSemi[step], leastSemi[ancestor[step]]);
      ancestor[step] = ancestor[ancestor[step]];
    }
    return leastSemi[number];
  }

  private layOutTree(): void {
    const { parent, position, size, nextArc: nextFree } = this;
    for (let number = this.nodes.length - 1; number > 1; number--) size[parent[number]] += size[number];
    nextFree[1] = 1;
    for (let number = 2; number < this.nodes.length; number++) {
      position[number] = nextFree[parent[number]];
      nextFree[parent[number]] += size[number];
      nextFree[number] = position[number] + 1;
    }
  }
}
