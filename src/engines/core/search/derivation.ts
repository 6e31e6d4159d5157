/**
 * How each constraint came about, in short: an axiom with its literals, or a chain of resolutions. Resolvents
 * are worked out only at the end, and only for the steps that the answer needs.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Literal } from '../../../formula/literal.js';

export class Derivation {
  /** By step, from 1: where it starts in `data`. */
  private readonly starts = new IntVector();
  /** An axiom is 0 and its literals. A chain is its first step, and then pairs of a pivot and a step. */
  private readonly data = new IntVector();

  constructor() {
    this.starts.pushAll([0, 0]);
  }

  axiom(literals: ArrayLike<Literal>): number {
    this.begin(0);
    this.data.pushAll(literals);
    return this.end();
  }

  /** Starts a chain, and drops any that was begun but not ended. */
  begin(step: number): void {
    this.data.length = this.starts.last();
    this.data.push(step);
  }

  /** Resolves the chain so far, which holds `pivot`, with a step that holds its negation. */
  resolve(pivot: Literal, step: number): void {
    this.data.push(pivot);
    this.data.push(step);
  }

  end(): number {
    this.starts.push(this.data.length);
    return this.starts.length - 2;
  }

  entryOf(step: number): Int32Array {
    return this.data.data.subarray(this.starts.data[step], this.starts.data[step + 1]);
  }
}
