/**
 * Learns from a dead end of either player: resolves the lost constraint with reasons until it implies a literal
 * at an earlier level (Zhang and Malik, "Conflict Driven Learning in a Quantified Boolean Satisfiability
 * Solver", 2002).
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Literal } from '../../../formula/literal.js';
import type { Player } from '../../../formula/prefix.js';
import type { Meter } from '../../../work/task.js';
import type { Decisions } from './decisions.js';
import type { Derivation } from './derivation.js';
import type { Facts } from './facts.js';
import { Minimiser } from './minimiser.js';
import type { SearchOptions } from './options.js';
import type { Relation } from './relation.js';
import { Resolvent } from './resolvent.js';
import { type Constraint, HEADER, STEP, type Store, USED } from './store.js';
import type { Trail } from './trail.js';

/**
 * `asserting`: `literals` implies its first literal at `level`. `lost`: no primary literal is left.
 * `dependency`: one was learned, and the search must go back to `level`. `paused`: the meter is due.
 */
export type Outcome = 'asserting' | 'lost' | 'dependency' | 'paused';

export interface AnalysisParts {
  readonly rank: Int32Array;
  readonly store: Store;
  readonly trail: Trail;
  readonly relation: Relation;
  readonly decisions: Decisions;
  readonly facts: Facts;
  readonly derivation: Derivation | undefined;
  readonly meter: Meter;
}

export class Analysis {
  readonly literals = new IntVector();
  level = 0;
  /** Whether the second literal makes a pair to watch with the first. */
  hasPair = false;
  /** Dead ends so far. */
  count = 0;
  merges = 0;
  private readonly resolvent: Resolvent;
  private readonly minimiser: Minimiser;
  /** No primary literal of the resolvent was falsified after this position of the trail. */
  private cursor = 0;
  /** By variable: the dead end at which its activity was last raised. */
  private readonly bumpedAt: Int32Array;

  constructor(
    private readonly parts: AnalysisParts,
    private readonly options: Pick<SearchOptions, 'longDistance' | 'minimise'>,
  ) {
    const { rank, store, trail, facts, meter } = parts;
    this.resolvent = new Resolvent(rank, trail, meter);
    this.minimiser = new Minimiser(rank, store, trail, facts, this.resolvent);
    this.bumpedAt = new Int32Array(rank.length);
  }

  get owner(): Player {
    return this.resolvent.owner;
  }

  /** Starts from the literals `data[from .. to)`, which are the derivation's `step`. */
  begin(owner: Player, data: Int32Array, from: number, to: number, step: number): void {
    this.count++;
    this.parts.facts.update();
    this.parts.derivation?.begin(step);
    this.cursor = this.parts.trail.size - 1;
    this.resolvent.reset(owner);
    this.add(data, from, to, 0);
  }

  advance(): Outcome {
    const { resolvent } = this;
    const { store, trail, relation, derivation, meter } = this.parts;
    while (resolvent.deepest >= 0) {
      const latest = this.latestPrimary();
      if (this.isAsserting(latest)) return this.finish(latest);
      const pivot = this.options.longDistance ? latest : this.pivotWithoutMerge(latest);
      const reason = trail.reason[pivot >> 1];
      if (relation.isLearned && this.learnDependencies(pivot, reason)) {
        this.level = trail.level[pivot >> 1] - 1;
        resolvent.drain(this.literals);
        return 'dependency';
      }
      store.data[reason + USED] = this.count;
      derivation?.resolve(pivot, store.data[reason + STEP]);
      resolvent.removePrimary(pivot);
      this.add(store.data, reason + HEADER, store.endOf(reason), pivot ^ 1);
      if (meter.due) return 'paused';
    }
    resolvent.drain(this.literals);
    return 'lost';
  }

  private add(data: Int32Array, from: number, to: number, except: Literal): void {
    const { resolvent, bumpedAt, count } = this;
    const { rank, facts, derivation, decisions, meter } = this.parts;
    const { holds, owner } = resolvent;
    let bumps = 0;
    for (let i = from; i < to; i++) {
      const literal = data[i];
      const variable = literal >> 1;
      if (holds[literal] || literal === except) continue;
      if ((rank[variable] & 1) !== owner) {
        this.merges += holds[literal ^ 1];
        resolvent.addSecondary(literal);
      } else if (facts.step[variable] === 0) resolvent.addPrimary(literal);
      else derivation?.resolve(literal, facts.step[variable]);
      if (bumpedAt[variable] === count) continue;
      bumpedAt[variable] = count;
      decisions.bump(variable);
      bumps++;
    }
    resolvent.reduce();
    meter.ticks += 5 + ((to - from) >> 1) + 4 * bumps;
  }

  private latestPrimary(): Literal {
    const { holds, owner } = this.resolvent;
    const { rank, trail } = this.parts;
    for (let at = this.cursor; at >= 0; at--) {
      const literal = trail.literals[at] ^ 1;
      if (!holds[literal] || (rank[literal >> 1] & 1) !== owner) continue;
      this.cursor = at;
      return literal;
    }
    throw new Error('a primary literal of the resolvent is not false');
  }

  /** Whether the resolvent would imply this literal once its level is taken back. */
  private isAsserting(primary: Literal): boolean {
    const { relation, trail, meter } = this.parts;
    const { secondaries, countAtLevel } = this.resolvent;
    const level = trail.level[primary >> 1];
    if (level === 0 || countAtLevel[level] > 1) return false;
    meter.ticks += secondaries.length >> 1;
    for (let i = secondaries.length - 1; i >= 0; i--) {
      const literal = secondaries.data[i];
      const stays = trail.value[literal] !== 0 && trail.level[literal >> 1] < level;
      if (stays ? trail.value[literal] > 0 : relation.blocks(literal >> 1, primary >> 1)) return false;
    }
    return true;
  }

  /**
   * A clash comes from a secondary literal that was open when it entered a reason. Resolving the innermost
   * primary literal never clashes, and in the end lets reduction drop that secondary one.
   */
  private pivotWithoutMerge(latest: Literal): Literal {
    const { store, trail, rank, meter } = this.parts;
    const { holds, secondaries, primaries, deepest } = this.resolvent;
    let isSafe = true;
    for (let i = 0; i < secondaries.length; i++) isSafe &&= trail.value[secondaries.data[i]] < 0;
    const reason = trail.reason[latest >> 1];
    for (let i = reason + HEADER; isSafe && i < store.endOf(reason); i++) {
      isSafe = store.data[i] === (latest ^ 1) || !holds[store.data[i] ^ 1];
    }
    meter.ticks += (secondaries.length + primaries.length) >> 1;
    if (isSafe) return latest;
    let innermost = 0;
    let kept = 0;
    for (let i = 0; i < primaries.length; i++) {
      const literal = primaries.data[i];
      if (!holds[literal]) continue;
      primaries.data[kept++] = literal;
      if (rank[literal >> 1] !== deepest) continue;
      if (innermost === 0 || trail.position[literal >> 1] > trail.position[innermost >> 1])
        innermost = literal;
    }
    primaries.length = kept;
    return innermost;
  }

  /** A merge on a variable that matters to the pivot is unsound: the pivot should have waited for it. */
  private learnDependencies(pivot: Literal, reason: Constraint): boolean {
    const { store, relation } = this.parts;
    let found = false;
    for (let i = reason + HEADER, end = store.endOf(reason); i < end; i++) {
      const clashing = store.data[i] ^ 1;
      if (!this.resolvent.holds[clashing] || clashing === pivot) continue;
      if (!relation.matters(clashing >> 1, pivot >> 1)) continue;
      relation.learn(clashing >> 1, pivot >> 1);
      found = true;
    }
    return found;
  }

  /** Puts the asserted literal first, and second the latest of those that keep it from being implied. */
  private finish(asserted: Literal): Outcome {
    const { literals, resolvent, owner } = this;
    const { rank, trail, relation, derivation, meter } = this.parts;
    if (this.options.minimise) this.minimiser.minimise(asserted, derivation);
    resolvent.drain(literals);
    relation.reduce(literals, owner);
    meter.ticks += 20 + this.minimiser.work + 2 * literals.length;

    const { data } = literals;
    data[data.indexOf(asserted)] = data[0];
    data[0] = asserted;
    this.level = -1;
    for (let i = 1; i < literals.length; i++) {
      const literal = data[i];
      const variable = literal >> 1;
      if (trail.level[variable] <= this.level) continue;
      if ((rank[variable] & 1) !== owner && !relation.blocks(variable, asserted >> 1)) continue;
      this.level = trail.level[variable];
      data[i] = data[1];
      data[1] = literal;
    }
    this.hasPair = this.level >= 0;
    this.level = Math.max(0, this.level);
    return 'asserting';
  }
}
