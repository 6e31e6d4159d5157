/**
 * Quick tests on the clauses that force one variable, which treat the functions in them as independent.
 * Each clause is given without that variable, as edges followed by `END`.
 */
import { grown, IntVector } from '../../../collections/int-vector.js';
import type { Meter } from '../../../work/task.js';

export const END = -1;

/** A test gives up after reading its clauses this many times. */
const MOST_SWEEPS = 64;
const MOST_TICKS = 200_000;

/** What a sweep finds, if not an edge to branch on. */
const FALSIFIED = -1;
const SATISFIED = -2;
const PROPAGATED = -3;

export class LocalChecks {
  readonly edges = new IntVector();
  /** By edge: 1 if it is assumed. */
  private holds = new Uint8Array(0);
  /** Twice each assumed edge, plus 1 if its negation is still to be tried. */
  private readonly assumed = new IntVector();

  constructor(private readonly meter: Meter) {}

  begin(nodeCount: number): void {
    this.holds = grown(this.holds, 2 * nodeCount);
    this.edges.clear();
  }

  /** Whether some clause is sure to be false, so that the variable is always forced. */
  alwaysForces(): boolean {
    const { assumed, holds, meter } = this;
    const limit = meter.ticks + MOST_TICKS;
    let refuted = false;
    for (let sweeps = 0; sweeps < MOST_SWEEPS && !refuted && meter.ticks < limit; sweeps++) {
      const found = this.sweep();
      if (found === SATISFIED) break;
      if (found >= 0) this.assume(found, 1);
      if (found !== FALSIFIED) continue;
      let entry = 0;
      while (assumed.length > 0 && (entry & 1) === 0) holds[(entry = assumed.pop()) >> 1] = 0;
      if (entry & 1) this.assume((entry >> 1) ^ 1, 0);
      else refuted = true;
    }
    while (assumed.length > 0) holds[assumed.pop() >> 1] = 0;
    return refuted;
  }

  /** Whether the clause `edges[start .. end)` may be false together with one in `edges[from .. to)`. */
  mayMeet(start: number, end: number, from: number, to: number): boolean {
    const { holds } = this;
    const { data } = this.edges;
    for (let i = start; i < end; i++) holds[data[i] ^ 1] = 1;
    let excluded = 0;
    let at = from;
    for (; at < to; at++) {
      if (data[at] !== END) excluded |= holds[data[at]];
      else if (excluded === 0) break;
      else excluded = 0;
    }
    for (let i = start; i < end; i++) holds[data[i] ^ 1] = 0;
    this.meter.ticks += 2 + ((at - from) >> 1);
    return at < to;
  }

  private assume(edge: number, isChoice: number): void {
    this.holds[edge] = 1;
    this.assumed.push(2 * edge + isChoice);
  }

  /** Reads every clause once, and assumes the last edge of those that have one left. */
  private sweep(): number {
    const { holds } = this;
    const { data, length } = this.edges;
    this.meter.ticks += 2 + (length >> 1);
    let found = SATISFIED;
    for (let at = 0; at < length; at++) {
      let satisfied = 0;
      let free = 0;
      let last = 0;
      for (; data[at] !== END; at++) {
        satisfied |= holds[data[at]];
        if (holds[data[at] ^ 1] !== 0 || data[at] === last) continue;
        last = data[at];
        free++;
      }
      if (satisfied !== 0) continue;
      if (free === 0) return FALSIFIED;
      if (free === 1) {
        this.assume(last, 0);
        found = PROPAGATED;
      } else if (found === SATISFIED) found = last;
    }
    return found;
  }
}
