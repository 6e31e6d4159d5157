/** Assumes literals on trial and propagates them through the store, which it leaves as it is. */
import { IntVector } from '../collections/int-vector.js';
import { type Literal, negative, positive, type Variable } from '../formula/literal.js';
import { type Clause, type ClauseStore, NO_CLAUSE } from './store.js';

const NO_REDUCTION = 0x7fffffff;
const ANY_LENGTH = 0x7fffffff;
/** A trial cannot pause, so it stops propagating after this many ticks. What it has found by then holds. */
const MOST_TICKS = 2_000_000;
/** Ends an entry of `lemmas` that is no clause: the negated assumption, and a universal literal that is pure under it. */
const PURE = -1;

export class Prober {
  readonly trail = new IntVector();
  /** By literal: 1 if it is true on trial. */
  readonly isTrue: Uint8Array;
  /**
   * The clauses that justify the trial's universal reductions, each ended by 0. Every one follows from the
   * matrix and the reduced forms of those before it, so adding them in order records how to lift the result.
   */
  readonly lemmas = new IntVector();
  /** Whether each literal that a longer clause implies gets a lemma too. */
  keepsResolvents = false;
  /** The universals that a probe makes false where they are pure. */
  mayBePure: readonly Variable[] = [];
  /** A clause that takes no part. */
  ignored: Clause = NO_CLAUSE;
  private head = 0;
  private stopAt = 0;
  /** Universals from this level on may be reduced. Earlier ones count as existential: the abstraction. */
  private reducibleLevel = NO_REDUCTION;

  constructor(private readonly store: ClauseStore) {
    this.isTrue = new Uint8Array(2 * store.variableCount + 2);
  }

  /** Begins a trial. */
  reset(): void {
    while (this.trail.length > 0) this.isTrue[this.trail.pop()] = 0;
    this.head = 0;
    this.stopAt = this.store.meter.ticks + MOST_TICKS;
  }

  /** Assumes one literal alone, with universal reduction. False on a conflict. */
  probe(literal: Literal): boolean {
    this.reset();
    this.reducibleLevel = this.store.level[literal >> 1];
    if (this.keepsResolvents) return this.assumeBinariesFirst(literal);
    if (!this.assume(literal)) return false;
    for (let before = 0; before < this.trail.length && this.mayBePure.length > 0;) {
      before = this.trail.length;
      if (!this.assumePure()) return false;
    }
    return true;
  }

  /** Whether a later literal of the trail follows from the probe. A pure universal does not: it is only chosen. */
  isImplied(literal: Literal): boolean {
    const own = this.store.level[literal >> 1];
    return (own & 1) === 0 || own < this.reducibleLevel;
  }

  /** Assumes one more literal. False on a conflict. */
  assume(literal: Literal): boolean {
    const { store, trail } = this;
    this.assign(literal);
    while (this.head < trail.length && store.meter.ticks < this.stopAt)
      if (!this.visitAll(trail.data[this.head++] ^ 1, ANY_LENGTH)) return false;
    return true;
  }

  /** Adds the lemmas to the store. */
  commitLemmas(): void {
    const { lemmas, store } = this;
    for (let i = 0; i < lemmas.length; i++) {
      if (lemmas.data[i] === 0) store.addDraft();
      else if (lemmas.data[i] !== PURE) store.draft.push(lemmas.data[i]);
      else {
        // Once the assumption is played, the universal player loses nothing by falsifying the pure literal.
        store.recordRepair(store.draft.pop() ^ 1, store.draft.data, 0, 1);
        store.draft.clear();
      }
    }
    lemmas.clear();
  }

  /** A longer clause implies only what no chain of binary clauses does, so no resolvent is a mere short cut. */
  private assumeBinariesFirst(literal: Literal): boolean {
    const { store, trail } = this;
    this.assign(literal);
    for (let longHead = 0; store.meter.ticks < this.stopAt;) {
      if (this.head < trail.length) {
        if (!this.visitAll(trail.data[this.head++] ^ 1, 2)) return false;
      } else if (longHead === trail.length) break;
      else if (!this.visitAll(trail.data[longHead] ^ 1, ANY_LENGTH, trail.length)) return false;
      else if (this.head === trail.length) longHead++;
    }
    return true;
  }

  /** Purity is judged on the clauses as they are stored, not as the trial has reduced them. */
  private assumePure(): boolean {
    const { store, isTrue } = this;
    for (const variable of this.mayBePure) {
      if (store.meter.ticks++ > this.stopAt) break;
      if (isTrue[positive(variable)] || isTrue[negative(variable)] || this.isImplied(positive(variable)))
        continue;
      const isPositive = this.isInOpenClause(positive(variable));
      if (isPositive === this.isInOpenClause(negative(variable))) continue;
      const pure = isPositive ? positive(variable) : negative(variable);
      this.lemmas.pushAll([this.trail.data[0] ^ 1, pure, PURE]);
      if (!this.assume(pure ^ 1)) return false;
    }
    return true;
  }

  private isInOpenClause(literal: Literal): boolean {
    const end = this.store.tidy(literal);
    const { literals, start, size, occurrences, meter } = this.store;
    for (let at = occurrences.start[literal]; at < end; at++) {
      const clause = occurrences.data[at];
      let i = start[clause];
      while (i < start[clause] + size[clause] && !this.isTrue[literals[i]]) i++;
      meter.ticks += 2 + ((i - start[clause]) >> 1);
      if (i === start[clause] + size[clause]) return true;
    }
    return false;
  }

  /** Visits the literal's clauses up to a length, until the trail is longer than `mostAssigned`. False on a conflict. */
  private visitAll(falsified: Literal, longest: number, mostAssigned = ANY_LENGTH): boolean {
    const { store, trail, isTrue } = this;
    const { literals, start, size, occurrences } = store;
    const end = store.tidy(falsified);
    store.meter.ticks += 6 + 2 * store.count[falsified];
    for (let at = occurrences.start[falsified]; at < end && trail.length <= mostAssigned; at++) {
      const clause = occurrences.data[at];
      if (clause === this.ignored || size[clause] > longest) continue;
      if (size[clause] === 2 && isTrue[literals[start[clause]] ^ literals[start[clause] + 1] ^ falsified])
        continue;
      if (!this.visit(clause)) return false;
    }
    return true;
  }

  private assign(literal: Literal): void {
    this.isTrue[literal] = 1;
    this.trail.push(literal);
  }

  private visit(clause: Clause): boolean {
    const { isTrue } = this;
    const { literals, level, start, size, meter } = this.store;
    let implied = 0;
    let outermostUniversal = NO_REDUCTION;
    for (let i = start[clause], end = i + size[clause]; i < end; i++) {
      const literal = literals[i];
      if (isTrue[literal ^ 1]) {
        meter.ticks += i & 1;
        continue;
      }
      if (isTrue[literal]) return true;
      const own = level[literal >> 1];
      if (own & 1 && own >= this.reducibleLevel) outermostUniversal = Math.min(outermostUniversal, own);
      else if (implied !== 0) return true;
      else implied = literal;
    }
    if (implied !== 0 && level[implied >> 1] > outermostUniversal) return true;
    if (outermostUniversal !== NO_REDUCTION || (this.keepsResolvents && size[clause] > 2))
      this.addLemma(clause);
    if (implied !== 0) this.assign(implied);
    return implied !== 0;
  }

  /** The clause, with the negated assumption in place of its false literals. */
  private addLemma(clause: Clause): void {
    const { literals, start, size } = this.store;
    this.lemmas.push(this.trail.data[0] ^ 1);
    for (let i = start[clause], end = i + size[clause]; i < end; i++)
      if (!this.isTrue[literals[i] ^ 1]) this.lemmas.push(literals[i]);
    this.lemmas.push(0);
  }
}
