/** The literals of level 0 that their player must play whatever the opponent does. Analysis drops them at sight. */
import type { Derivation } from './derivation.js';
import { type Constraint, HEADER, STEP, type Store } from './store.js';
import type { Trail } from './trail.js';

export class Facts {
  /** By variable: 0 unless it is a fact; then the step that derives it, or 1 if no derivation is recorded. */
  readonly step: Int32Array;
  private head = 0;

  constructor(
    private readonly rank: Int32Array,
    private readonly store: Store,
    private readonly trail: Trail,
    private readonly derivation: Derivation | undefined,
  ) {
    this.step = new Int32Array(rank.length);
  }

  /** Looks at what level 0 has gained. */
  update(): void {
    const { trail } = this;
    for (const end = trail.sizeAt(0); this.head < end; this.head++) {
      const variable = trail.literals[this.head] >> 1;
      const reason = trail.reason[variable];
      if (reason > 0 && this.restsOnFacts(reason, variable))
        this.step[variable] = this.derive(reason, variable);
    }
  }

  /** Call this before level 0 is taken back. */
  forget(): void {
    while (this.head > 0) this.step[this.trail.literals[--this.head] >> 1] = 0;
  }

  private restsOnFacts(reason: Constraint, implied: number): boolean {
    const { rank, store } = this;
    for (let i = reason + HEADER; i < store.endOf(reason); i++) {
      const variable = store.data[i] >> 1;
      if (variable === implied) continue;
      const isSecondary = (rank[variable] ^ rank[implied]) & 1;
      if (isSecondary ? rank[variable] < rank[implied] : this.step[variable] === 0) return false;
    }
    return true;
  }

  private derive(reason: Constraint, implied: number): number {
    const { derivation, rank, store } = this;
    if (!derivation) return 1;
    derivation.begin(store.data[reason + STEP]);
    for (let i = reason + HEADER; i < store.endOf(reason); i++) {
      const variable = store.data[i] >> 1;
      if (variable !== implied && ((rank[variable] ^ rank[implied]) & 1) === 0) {
        derivation.resolve(store.data[i], this.step[variable]);
      }
    }
    return derivation.end();
  }
}
