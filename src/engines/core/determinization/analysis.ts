/** Learns a clause from a conflict, by resolving the clauses that force the values of one sample. */
import type { Literal } from '../../../formula/literal.js';
import type { SatSolver } from '../../../sat/solver.js';
import type { Task } from '../../../work/task.js';
import type { Trail } from './trail.js';

export interface Lesson {
  /** It follows from the matrix and is false in the sample. The highest level comes first; unless it is 0, only once. */
  readonly clause: Literal[];
  /** The literals that were met on the way. */
  readonly involved: Literal[];
}

export class Analysis {
  private readonly seen: Uint8Array;
  private involved: Literal[] = [];
  /** By level: how many of its literals the resolvent has. */
  private readonly counts: Int32Array;

  constructor(
    private readonly trail: Trail,
    private readonly matrix: SatSolver,
  ) {
    this.seen = new Uint8Array(trail.variableCount + 1);
    this.counts = new Int32Array(trail.variableCount + 2);
  }

  /** From the conflict at a position. With `toDecision`, it resolves past unique implication points. */
  *learn(position: number, sample: number, toDecision: boolean): Task<Lesson> {
    const { trail, matrix } = this;
    const variable = trail.literals[position] >> 1;
    const resolvent = [0, 1]
      .flatMap((side) => Array.from(trail.clauses.view(this.reason(position, side, sample))))
      .filter((literal) => literal >> 1 !== variable);
    const long = this.resolve(resolvent, sample, toDecision);
    const { involved } = this;
    // Propagation refutes the negated clause, and often needs only a part of it.
    if (yield* matrix.solve(long.map((literal) => literal ^ 1)))
      throw new Error('a learned clause does not follow from the matrix');
    const short = matrix.failedAssumptions().map((literal) => literal ^ 1);
    return { clause: this.resolve(short, sample, toDecision), involved };
  }

  /** Only a decision can lack a reason, and it is the first variable of its level. */
  private resolve(clause: readonly Literal[], sample: number, toDecision: boolean): Literal[] {
    const { trail, seen, counts } = this;
    const { settled, levels } = trail;
    this.involved = [];
    this.include(clause);
    let position = trail.length;
    while (--position >= settled) {
      const variable = trail.literals[position] >> 1;
      if (seen[variable] === 0) continue;
      if (!toDecision && counts[levels[variable]] === 1) break;
      const side = trail.literalIn(sample, variable) ^ trail.literals[position];
      const reason = this.reason(position, side, sample);
      if (reason < 0) break;
      this.include(trail.clauses.view(reason));
      seen[variable] = 0;
      counts[levels[variable]]--;
    }
    trail.meter.ticks += 100 + ((trail.length - position) >> 2) + 15 * this.involved.length;
    const learned = this.involved.filter((literal) => seen[literal >> 1] !== 0);
    for (const literal of learned) seen[literal >> 1] = counts[levels[literal >> 1]] = 0;
    return learned.sort((a, b) => levels[b >> 1] - levels[a >> 1] || b - a);
  }

  private include(clause: ArrayLike<Literal>): void {
    for (let i = 0; i < clause.length; i++) {
      const variable = clause[i] >> 1;
      if (this.seen[variable] !== 0) continue;
      this.seen[variable] = 1;
      this.counts[this.trail.levels[variable]]++;
      this.involved.push(clause[i]);
    }
  }

  /** The shortest clause that forces the literal at the position (side 0) or its negation (side 1), or -1. */
  private reason(position: number, side: number, sample: number): number {
    const { trail } = this;
    const { data } = trail.forcing;
    const starts = trail.clauses.starts.data;
    const variable = trail.literals[position] >> 1;
    let best = -1;
    let shortest = 2 ** 30;
    for (let i = trail.bounds[2 * position + side]; i < trail.bounds[2 * position + side + 1]; i++) {
      const size = starts[data[i] + 1] - starts[data[i]];
      if (size >= shortest || ((trail.forcedSamples(variable, data, i, i + 1) >> sample) & 1) === 0) continue;
      best = data[i];
      shortest = size;
    }
    return best;
  }
}
