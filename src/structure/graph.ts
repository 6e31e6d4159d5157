import { IntVector } from '../collections/int-vector.js';
import type { Meter, Task } from '../work/task.js';

/** The arcs from node `n` end in `heads[starts[n] .. starts[n + 1])`. */
export interface Graph {
  readonly starts: Int32Array;
  readonly heads: Int32Array;
}

const ARCS_PER_PAUSE = 1 << 16;

/** Collects arcs in any order. */
export class GraphBuilder {
  private readonly tails = new IntVector();
  private readonly heads = new IntVector();

  constructor(private readonly nodeCount: number) {}

  add(tail: number, head: number): void {
    this.tails.push(tail);
    this.heads.push(head);
  }

  build(meter: Meter): Task<Graph> {
    return groupByTail(this.nodeCount, this.tails.view(), this.heads.view(), meter);
  }

  buildReversed(meter: Meter): Task<Graph> {
    return groupByTail(this.nodeCount, this.heads.view(), this.tails.view(), meter);
  }
}

function* groupByTail(nodeCount: number, tails: Int32Array, given: Int32Array, meter: Meter): Task<Graph> {
  const starts = new Int32Array(nodeCount + 1);
  const heads = new Int32Array(tails.length);
  for (let arc = 0; arc < tails.length; arc++) {
    starts[tails[arc]]++;
    if (arc % ARCS_PER_PAUSE === 0 && meter.spend(Math.min(tails.length, ARCS_PER_PAUSE))) yield;
  }
  for (let node = 1; node <= nodeCount; node++) starts[node] += starts[node - 1];
  for (let arc = tails.length - 1; arc >= 0; arc--) {
    heads[--starts[tails[arc]]] = given[arc];
    if (arc % ARCS_PER_PAUSE === 0 && meter.spend(Math.min(tails.length, ARCS_PER_PAUSE))) yield;
  }
  return { starts, heads };
}
