import { accumulate, tally } from '../collections/counting.js';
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

/** Arcs with one tail keep their order, so this is also a stable counting sort. */
export function* groupByTail(
  nodeCount: number,
  tails: Int32Array,
  given: Int32Array,
  meter: Meter,
): Task<Graph> {
  const starts = new Int32Array(nodeCount + 1);
  const heads = new Int32Array(tails.length);
  for (let from = 0; from < tails.length; from += ARCS_PER_PAUSE) {
    const end = Math.min(tails.length, from + ARCS_PER_PAUSE);
    tally(tails, from, end, starts);
    if (meter.spend(end - from)) yield;
  }
  accumulate(starts);
  for (let end = tails.length; end > 0; end -= ARCS_PER_PAUSE) {
    const from = Math.max(0, end - ARCS_PER_PAUSE);
    distribute(tails, given, from, end, starts, heads);
    if (meter.spend(end - from)) yield;
  }
  return { starts, heads };
}

function distribute(
  tails: Int32Array,
  given: Int32Array,
  from: number,
  end: number,
  ends: Int32Array,
  heads: Int32Array,
): void {
  for (let arc = end - 1; arc >= from; arc--) heads[--ends[tails[arc]]] = given[arc];
}
