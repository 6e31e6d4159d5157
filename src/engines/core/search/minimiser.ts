/**
 * Drops the primary literals that the others imply, as SAT solvers do (Sörensson and Biere, "Minimizing Learned
 * Clauses", 2009). A reason serves only if it brings no new secondary literal, so the steps are plain resolutions.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Literal } from '../../../formula/literal.js';
import type { Derivation } from './derivation.js';
import type { Facts } from './facts.js';
import type { Resolvent } from './resolvent.js';
import { HEADER, STEP, type Store } from './store.js';
import type { Trail } from './trail.js';

const MOST_NESTED = 100;
const IMPLIED = 1;
const NEEDED = 2;

export class Minimiser {
  /** Literals visited, for the caller's meter. */
  work = 0;
  private readonly verdict: Uint8Array;
  private readonly judged = new IntVector();

  constructor(
    private readonly rank: Int32Array,
    private readonly store: Store,
    private readonly trail: Trail,
    private readonly facts: Facts,
    private readonly resolvent: Resolvent,
  ) {
    this.verdict = new Uint8Array(rank.length);
  }

  minimise(asserted: Literal, derivation: Derivation | undefined): void {
    const { resolvent, verdict, judged } = this;
    const { primaries, holds } = resolvent;
    this.work = 0;
    for (let i = 0; i < primaries.length; i++) {
      if (holds[primaries.data[i]] && primaries.data[i] !== asserted) this.isImplied(primaries.data[i], 0);
    }
    if (derivation) this.record(derivation);
    for (let i = 0; i < judged.length; i++) {
      const literal = judged.data[i];
      if (verdict[literal >> 1] === IMPLIED && holds[literal]) resolvent.removePrimary(literal);
      verdict[literal >> 1] = 0;
    }
    judged.clear();
  }

  private isImplied(literal: Literal, nesting: number): boolean {
    const variable = literal >> 1;
    if (this.verdict[variable] === 0) {
      this.verdict[variable] = this.reasonIsImplied(variable, nesting) ? IMPLIED : NEEDED;
      this.judged.push(literal);
    }
    return this.verdict[variable] === IMPLIED;
  }

  private reasonIsImplied(variable: number, nesting: number): boolean {
    const { rank, store } = this;
    const { holds, countAtLevel, owner } = this.resolvent;
    const reason = this.trail.reason[variable];
    const level = this.trail.level[variable];
    if (reason <= 0 || nesting > MOST_NESTED || (level > 0 && countAtLevel[level] === 0)) return false;
    for (let i = reason + HEADER, end = store.endOf(reason); i < end; i++) {
      const literal = store.data[i];
      this.work++;
      if (literal >> 1 === variable) continue;
      if ((rank[literal >> 1] & 1) !== owner) {
        if (!holds[literal] || holds[literal ^ 1]) return false;
      } else if (!holds[literal] && !this.facts.step[literal >> 1] && !this.isImplied(literal, nesting + 1)) {
        return false;
      }
    }
    return true;
  }

  /** Resolves the implied literals away, latest first. The replay skips those that turn out not to be there. */
  private record(derivation: Derivation): void {
    const { rank, store, facts } = this;
    const { position, reason } = this.trail;
    const implied = this.judged.view().filter((literal) => this.verdict[literal >> 1] === IMPLIED);
    for (const pivot of implied.sort((a, b) => position[b >> 1] - position[a >> 1])) {
      const constraint = reason[pivot >> 1];
      derivation.resolve(pivot, store.data[constraint + STEP]);
      for (let i = constraint + HEADER; i < store.endOf(constraint); i++) {
        const variable = store.data[i] >> 1;
        const isPrimary = (rank[variable] & 1) === this.resolvent.owner;
        if (isPrimary && facts.step[variable]) derivation.resolve(store.data[i], facts.step[variable]);
      }
    }
  }
}
