/** Replaces the clauses of an existential variable by their resolvents. */
import { IntVector } from '../collections/int-vector.js';
import { type Literal, negate, positive, type Variable } from '../formula/literal.js';
import { type Clause, type ClauseStore, NO_CLAUSE } from './store.js';

/** Told of each resolvent, for a proof. */
export type OnResolvent = (resolvent: Clause, left: Clause, right: Clause) => void;

/** `growsAtMost` cannot pause, so it says no after this many ticks. */
const MOST_TRIAL_TICKS = 2_000_000;

export class Resolver {
  /** The clauses of `pivot` fix its value: it is made true where one of them needs it. */
  pivot: Literal = 0;
  readonly withPivot = new IntVector();
  readonly withNegation = new IntVector();
  /**
   * Where a gate defines the pivot, its clauses come first in both lists, and these are their counts.
   * Only the resolvents of a gate clause and another clause are then needed.
   */
  gateWithPivot = 0;
  gateWithNegation = 0;

  constructor(
    readonly store: ClauseStore,
    private readonly onResolvent?: OnResolvent,
  ) {}

  select(pivot: Literal): void {
    this.pivot = pivot;
    this.store.collect(pivot, this.withPivot);
    this.store.collect(negate(pivot), this.withNegation);
    this.gateWithPivot = this.gateWithNegation = 0;
  }

  /**
   * Selects a sign of the variable whose clauses hold nothing quantified after it. Its player can then tell
   * in time whether they need it, so resolution keeps the truth value. False if there is no such sign.
   */
  selectOuterSide(variable: Variable): boolean {
    const { count } = this.store;
    const rarer = positive(variable) ^ (count[2 * variable] > count[2 * variable + 1] ? 1 : 0);
    for (let sign = 0; sign < 2; sign++) {
      this.select(rarer ^ sign);
      let i = 0;
      while (i < this.withPivot.length && this.isOuter(this.withPivot.data[i])) i++;
      if (i === this.withPivot.length) return true;
    }
    return false;
  }

  /** Whether the clause holds nothing quantified after the pivot. */
  isOuter(clause: Clause): boolean {
    const { literals, level, start, size, meter } = this.store;
    const own = level[this.pivot >> 1];
    meter.ticks += 1 + (size[clause] >> 1);
    for (let i = start[clause], end = i + size[clause]; i < end; i++)
      if (level[literals[i] >> 1] > own) return false;
    return true;
  }

  /** Whether the resolvents exceed the clauses that they replace by no more than this, none being too long. */
  growsAtMost(extraClauses: number, extraLiterals: number, longest: number): boolean {
    const { store, withPivot, withNegation } = this;
    const { size, meter } = store;
    const stopAt = meter.ticks + MOST_TRIAL_TICKS;
    let clauses = extraClauses + withPivot.length + withNegation.length;
    let literals = extraLiterals;
    for (let i = 0; i < withPivot.length; i++) literals += size[withPivot.data[i]];
    for (let i = 0; i < withNegation.length; i++) literals += size[withNegation.data[i]];
    for (let row = 0; row < withPivot.length; row++) {
      if (meter.ticks > stopAt) return false;
      const left = withPivot.data[row];
      store.mark(left);
      for (let i = this.firstPartner(row), end = this.partnerEnd(row); i < end; i++) {
        const added = this.unmarkedIn(withNegation.data[i]);
        if (added < 0) continue;
        const length = size[left] - 1 + added;
        if (--clauses < 0 || (literals -= length) < 0) return false;
        if (length > longest && length > size[left] && length > size[withNegation.data[i]]) return false;
      }
    }
    return true;
  }

  /** Adds the resolvents of one clause of `withPivot`. A clause that has been subsumed meanwhile has none. */
  resolveRow(row: number): void {
    const { store } = this;
    const left = this.withPivot.data[row];
    if (store.size[left] === 0) return;
    store.mark(left);
    for (let i = this.firstPartner(row), end = this.partnerEnd(row); i < end && !store.refuted; i++) {
      const right = this.withNegation.data[i];
      if (store.size[right] === 0 || this.unmarkedIn(right) < 0) continue;
      store.draftFrom(left, this.pivot >> 1);
      store.draftFrom(right, this.pivot >> 1);
      const resolvent = store.addDraft();
      if (resolvent !== NO_CLAUSE) this.onResolvent?.(resolvent, left, right);
    }
  }

  /** Removes the pivot's clauses, once every row is resolved. */
  finish(): void {
    const { store, pivot, withPivot, withNegation } = this;
    for (let i = 0; i < (this.gateWithPivot || withPivot.length); i++)
      if (store.size[withPivot.data[i]] > 0) store.recordClause(pivot, withPivot.data[i]);
    store.recordChoice(negate(pivot));
    for (let i = 0; i < withPivot.length; i++) store.remove(withPivot.data[i]);
    for (let i = 0; i < withNegation.length; i++) store.remove(withNegation.data[i]);
  }

  eliminate(): void {
    for (let row = 0; row < this.withPivot.length; row++) this.resolveRow(row);
    this.finish();
  }

  private firstPartner(row: number): number {
    return row < this.gateWithPivot ? this.gateWithNegation : 0;
  }

  private partnerEnd(row: number): number {
    return this.gateWithPivot > 0 && row >= this.gateWithPivot
      ? this.gateWithNegation
      : this.withNegation.length;
  }

  /** How many literals the clause adds to the marked one in their resolvent; -1 if that is a tautology. */
  private unmarkedIn(clause: Clause): number {
    const { literals, start, size, marks, meter } = this.store;
    const { stamps, stamp } = marks;
    let added = 0;
    meter.ticks += 1 + (size[clause] >> 1);
    for (let i = start[clause], end = i + size[clause]; i < end; i++) {
      const negation = literals[i] ^ 1;
      if (stamps[negation] === stamp) {
        if (negation !== this.pivot) return -1;
      } else if (stamps[literals[i]] !== stamp) added++;
    }
    return added;
  }
}
