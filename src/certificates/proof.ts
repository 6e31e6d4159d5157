/** Q-resolution proofs as engines record them. Clause and cube steps look alike, as in QRP. */
import { IntVector } from '../collections/int-vector.js';
import type { Literal } from '../formula/literal.js';
import type { Meter, Task } from '../work/task.js';

/**
 * Steps count from 1, and the last is empty. Step `s` has the literals `literals[starts[s - 1] .. starts[s])`
 * and the parents `parents[2 * s - 2]` and `parents[2 * s - 1]`, 0 standing for none.
 * With no parent it is an input clause or an initial cube, with one a reduction, with two a resolvent,
 * which may be reduced as well.
 */
export interface Proof {
  /** True for a cube proof, false for a clause refutation. */
  readonly truth: boolean;
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  readonly parents: Int32Array;
}

export class ProofLog {
  private readonly starts = new IntVector();
  private readonly literals = new IntVector();
  private readonly parents = new IntVector();

  constructor() {
    this.starts.push(0);
  }

  /** Records a step and returns its number. */
  add(literals: ArrayLike<Literal>, left = 0, right = 0): number {
    this.literals.pushAll(literals);
    this.starts.push(this.literals.length);
    this.parents.push(left);
    this.parents.push(right);
    return this.starts.length - 1;
  }

  /** The proof that ends in step `last`, without the steps that it does not use. */
  *trim(last: number, truth: boolean, meter: Meter): Task<Proof> {
    const parents = this.parents.data;
    const starts = this.starts.data;
    const used = new Uint8Array(last + 1);
    used[last] = 1;
    for (let step = last; step > 0; step--) {
      if (used[step]) used[parents[2 * step - 2]] = used[parents[2 * step - 1]] = 1;
    }
    const kept = new ProofLog();
    const renamed = new Int32Array(last + 1);
    for (let step = 1; step <= last; step++) {
      if (!used[step]) continue;
      const literals = this.literals.data.subarray(starts[step - 1], starts[step]);
      renamed[step] = kept.add(literals, renamed[parents[2 * step - 2]], renamed[parents[2 * step - 1]]);
      if (meter.spend(5 + literals.length)) yield;
    }
    return {
      truth,
      starts: kept.starts.view(),
      literals: kept.literals.view(),
      parents: kept.parents.view(),
    };
  }
}
