/** The constraint under analysis. All its primary literals are false, and it is kept reduced by the prefix. */
import { IntVector } from '../../../collections/int-vector.js';
import type { Literal } from '../../../formula/literal.js';
import { EXISTS, type Player } from '../../../formula/prefix.js';
import type { Meter } from '../../../work/task.js';
import type { Trail } from './trail.js';

export class Resolvent {
  owner: Player = EXISTS;
  /** By literal: 1 if the resolvent holds it. It may hold both signs of a secondary variable. */
  readonly holds: Uint8Array;
  /** Those that have been resolved away linger here: ask `holds`. */
  readonly primaries = new IntVector();
  readonly secondaries = new IntVector();
  /** Primary literals by decision level. */
  readonly countAtLevel: Int32Array;
  /** The rank of the innermost primary literal; -1 with none. Up to date after `reduce`. */
  deepest = -1;
  private deepestSecondary = -1;
  private readonly countAtRank: Int32Array;

  constructor(
    private readonly rank: Int32Array,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.holds = new Uint8Array(2 * rank.length);
    this.countAtLevel = new Int32Array(rank.length + 1);
    this.countAtRank = new Int32Array(rank.reduce((a, b) => Math.max(a, b), 0) + 1);
  }

  reset(owner: Player): void {
    const { holds, primaries, secondaries } = this;
    for (let i = 0; i < secondaries.length; i++) holds[secondaries.data[i]] = 0;
    primaries.length = secondaries.length = 0;
    this.deepest = this.deepestSecondary = -1;
    this.owner = owner;
  }

  addPrimary(literal: Literal): void {
    const rank = this.rank[literal >> 1];
    this.holds[literal] = 1;
    this.primaries.push(literal);
    this.countAtLevel[this.trail.level[literal >> 1]]++;
    this.countAtRank[rank]++;
    if (rank > this.deepest) this.deepest = rank;
  }

  addSecondary(literal: Literal): void {
    this.holds[literal] = 1;
    this.secondaries.push(literal);
    if (this.rank[literal >> 1] > this.deepestSecondary) this.deepestSecondary = this.rank[literal >> 1];
  }

  removePrimary(literal: Literal): void {
    this.holds[literal] = 0;
    this.countAtLevel[this.trail.level[literal >> 1]]--;
    this.countAtRank[this.rank[literal >> 1]]--;
  }

  /** Drops the secondary literals inside all primary ones. With no primary one left they stay: they are the move. */
  reduce(): void {
    const { rank, secondaries, meter, deepest: before } = this;
    while (this.deepest >= 0 && this.countAtRank[this.deepest] === 0) this.deepest--;
    meter.ticks += (before - this.deepest) >> 4;
    if (this.deepest < 0 || this.deepestSecondary < this.deepest) return;
    meter.ticks += secondaries.length >> 3;
    let kept = 0;
    this.deepestSecondary = -1;
    for (let i = 0; i < secondaries.length; i++) {
      const literal = secondaries.data[i];
      if (rank[literal >> 1] > this.deepest) this.holds[literal] = 0;
      else {
        secondaries.data[kept++] = literal;
        this.deepestSecondary = Math.max(this.deepestSecondary, rank[literal >> 1]);
      }
    }
    secondaries.length = kept;
  }

  /** Moves the literals into `into`. Call it before the trail changes, since the counts go by level. */
  drain(into: IntVector): void {
    const { primaries, secondaries } = this;
    into.clear();
    for (let i = 0; i < primaries.length; i++) {
      if (!this.holds[primaries.data[i]]) continue;
      into.push(primaries.data[i]);
      this.removePrimary(primaries.data[i]);
    }
    for (let i = 0; i < secondaries.length; i++) into.push(secondaries.data[i]);
  }
}
