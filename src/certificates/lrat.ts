/**
 * Replays a refutation in LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, "Efficient Certified RAT
 * Verification", 2017), as far as unit propagation justifies it. It imports nothing, so that no fault of the SAT
 * solver can be shared here. Literals are signed numbers as in DIMACS, and clauses count from 1 as they are added.
 */

const DELETED = -1;

export class LratChecker {
  /** Whether the empty clause has been derived. */
  isRefuted = false;
  clauseCount = 0;
  /** The literals of the clauses, each clause followed by 0. */
  private store: Int32Array = new Int32Array(1024);
  private used = 0;
  private wasted = 0;
  /** By clause: where it begins in the store, or `DELETED`. */
  private starts: Int32Array = new Int32Array(256).fill(DELETED, 0, 1);
  /** At `variableCount + literal`: 1 if the literal is false. All are 0 between steps. */
  private readonly isFalse: Uint8Array;
  private readonly falsified: Int32Array;
  private falsifiedCount = 0;

  constructor(private readonly variableCount: number) {
    this.isFalse = new Uint8Array(2 * variableCount + 1);
    this.falsified = new Int32Array(2 * variableCount);
  }

  /** Adds the first `length` literals as a clause that needs no reason. */
  assume(literals: ArrayLike<number>, length: number): void {
    if (this.used + length >= this.store.length) this.store = enlarged(this.store, this.used + length);
    if (++this.clauseCount === this.starts.length) this.starts = enlarged(this.starts, this.clauseCount);
    this.starts[this.clauseCount] = this.used;
    for (let i = 0; i < length; i++) this.store[this.used++] = literals[i];
    this.store[this.used++] = 0;
  }

  /**
   * Adds a clause if it follows: with its literals false, each of the reasons in turn has one literal left to
   * make true, until one has none. Otherwise returns the fault.
   */
  derive(literals: Int32Array, reasons: Int32Array): string | undefined {
    const fault = this.findFault(literals, reasons);
    while (this.falsifiedCount > 0)
      this.isFalse[this.variableCount + this.falsified[--this.falsifiedCount]] = 0;
    if (fault) return fault;
    this.assume(literals, literals.length);
    if (literals.length === 0) this.isRefuted = true;
    return undefined;
  }

  delete(clause: number): void {
    if (!this.has(clause)) return;
    this.wasted += this.store.indexOf(0, this.starts[clause]) + 1 - this.starts[clause];
    this.starts[clause] = DELETED;
    if (2 * this.wasted > this.used + this.clauseCount) this.closeGaps();
  }

  private has(clause: number): boolean {
    return clause >= 1 && clause <= this.clauseCount && this.starts[clause] !== DELETED;
  }

  private findFault(literals: Int32Array, reasons: Int32Array): string | undefined {
    const { store, isFalse, variableCount } = this;
    for (let i = 0; i < literals.length; i++) {
      const variable = Math.abs(literals[i]);
      if (variable === 0 || variable > variableCount) return `there is no variable ${variable}`;
      this.falsify(literals[i]);
    }
    for (let i = 0; i < reasons.length; i++) {
      if (!this.has(reasons[i])) return `its reason in place ${i + 1} is no clause that is still there`;
      let open = 0;
      for (let at = this.starts[reasons[i]]; store[at] !== 0; at++) {
        if (isFalse[variableCount + store[at]] === 1 || store[at] === open) continue;
        if (open !== 0) return `its reason in place ${i + 1} has two literals that are not false`;
        open = store[at];
      }
      if (open === 0) return undefined;
      this.falsify(-open);
    }
    return 'its reasons lead to no conflict';
  }

  private falsify(literal: number): void {
    if (this.isFalse[this.variableCount + literal] === 1) return;
    this.isFalse[this.variableCount + literal] = 1;
    this.falsified[this.falsifiedCount++] = literal;
  }

  private closeGaps(): void {
    const { store, starts } = this;
    this.used = this.wasted = 0;
    for (let clause = 1; clause <= this.clauseCount; clause++) {
      let at = starts[clause];
      if (at === DELETED) continue;
      starts[clause] = this.used;
      do store[this.used++] = store[at];
      while (store[at++] !== 0);
    }
  }
}

function enlarged(array: Int32Array, needed: number): Int32Array {
  const larger = new Int32Array(2 * needed);
  larger.set(array);
  return larger;
}
