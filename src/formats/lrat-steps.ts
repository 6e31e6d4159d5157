/** The steps of a refutation in LRAT, and their text. Clauses count from 1, the given ones first. */
import { IntVector } from '../collections/int-vector.js';

/** The arrays are valid only during the call. */
export interface LratSteps {
  /** The next clause, in signed numbers, and the clauses that propagate from its negation to a conflict. */
  derive(literals: Int32Array, reasons: Int32Array): void;
  delete(clause: number): void;
}

/** Keeps the steps until they are written. */
export class LratRecord implements LratSteps {
  /** A deletion is its clause, negated. Any other step is its length, then the numbers of its line but the first. */
  private readonly entries = new IntVector();

  constructor(private readonly givenCount: number) {}

  derive(literals: Int32Array, reasons: Int32Array): void {
    this.entries.push(literals.length + reasons.length + 2);
    for (const list of [literals, reasons]) {
      this.entries.pushAll(list);
      this.entries.push(0);
    }
  }

  delete(clause: number): void {
    this.entries.push(-clause);
  }

  *lines(): Generator<string> {
    const { data, length } = this.entries;
    for (let at = 0, clause = this.givenCount; at < length;) {
      const head = data[at++];
      if (head < 0) yield `${clause} d ${-head} 0`;
      else yield `${++clause} ${data.subarray(at, (at += head)).join(' ')}`;
    }
  }
}
