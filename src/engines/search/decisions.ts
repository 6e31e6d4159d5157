/** Chooses the next literal: the most active variable that waits for no other, with its last value. */
import { Heap } from '../../collections/heap.js';
import type { Random } from '../../collections/random.js';
import type { Literal, Variable } from '../../formula/literal.js';
import type { Meter } from '../../work/task.js';
import type { Game } from './game.js';
import type { Relation } from './relation.js';
import type { Trail } from './trail.js';

const DECAY = 0.95;
const RESCALE_AT = 1e100;

/** Variables that compete by activity: one block, or all of them when dependencies are learned. */
interface Tier {
  readonly variables: Variable[];
  readonly heap: Heap;
}

export class Decisions {
  private readonly tiers: Tier[] = [];
  /** By variable: its tier, or -1 if it is in no constraint; and its number in that tier. */
  private readonly tierOf: Int32Array;
  private readonly slot: Int32Array;
  /** By tier: its open variables. An assigned variable stays in the heap until it is in the way. */
  private readonly open: Int32Array;
  private firstOpen = 0;
  /** The literals of the trail before this position are counted in `open`. */
  private head = 0;
  private readonly savedSign: Uint8Array;
  private increment = 1;
  /** By variable: the first of those that left the heap to wait for it, and the next that waits for the same. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly isWaiting: Uint8Array;

  /** @param random Given for random branching. */
  constructor(
    { variableCount, rank, constraints }: Game,
    private readonly trail: Trail,
    private readonly relation: Relation,
    private readonly random: Random | undefined,
    private readonly meter: Meter,
  ) {
    this.tierOf = new Int32Array(variableCount + 1).fill(-1);
    this.slot = new Int32Array(variableCount + 1);
    this.savedSign = new Uint8Array(variableCount + 1);
    this.firstWaiting = new Int32Array(variableCount + 1);
    this.nextWaiting = new Int32Array(variableCount + 1);
    this.isWaiting = new Uint8Array(variableCount + 1);

    // By literal: the constraints that its player gains from making it true.
    const gain = new Int32Array(2 * variableCount + 2);
    constraints.forEach(({ literals }, owner) => {
      for (let i = 0; i < literals.length; i++) gain[literals[i] ^ ((rank[literals[i] >> 1] ^ owner) & 1)]++;
    });
    for (let variable = 1; variable <= variableCount; variable++) {
      const weight = gain[2 * variable] + gain[2 * variable + 1];
      if (weight === 0) continue;
      this.savedSign[variable] = gain[2 * variable] > gain[2 * variable + 1] ? 0 : 1;
      this.enrol(variable, relation.isLearned ? 0 : rank[variable], random?.fraction() ?? weight * 1e-9);
    }
    this.open = Int32Array.from(this.tiers, (tier) => tier.variables.length);
  }

  /** The next decision, or 0 when every variable has a value. */
  pick(): Literal {
    const { open } = this;
    const { value } = this.trail;
    this.catchUp();
    while (open[this.firstOpen] === 0) this.firstOpen++;
    if (this.firstOpen === open.length) return 0;
    const { heap, variables } = this.tiers[this.firstOpen];
    for (;;) {
      const variable = variables[heap.pop()];
      this.meter.ticks += 8;
      if (value[2 * variable] !== 0 || (this.relation.isLearned && this.waits(variable))) continue;
      return 2 * variable + (this.random ? this.random.below(2) : this.savedSign[variable]);
    }
  }

  /** Call this before the trail is cut to `size` literals. */
  release(size: number): void {
    const { trail, tierOf, open, savedSign } = this;
    for (let at = size; at < trail.size; at++) {
      const variable = trail.literals[at] >> 1;
      savedSign[variable] = trail.literals[at] & 1;
      this.offer(variable);
      if (at >= this.head) continue;
      open[tierOf[variable]]++;
      if (tierOf[variable] < this.firstOpen) this.firstOpen = tierOf[variable];
    }
    this.meter.ticks += trail.size - size;
    this.head = Math.min(this.head, size);
  }

  bump(variable: Variable): void {
    const { heap } = this.tiers[this.tierOf[variable]];
    const slot = this.slot[variable];
    heap.setScore(slot, this.random ? this.random.fraction() : heap.score[slot] + this.increment);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_AT || this.random) return;
    this.increment /= RESCALE_AT;
    for (const { heap } of this.tiers) heap.rescale(1 / RESCALE_AT);
  }

  private enrol(variable: Variable, tier: number, score: number): void {
    while (this.tiers.length <= tier) this.tiers.push({ variables: [], heap: new Heap() });
    const { variables, heap } = this.tiers[tier];
    this.tierOf[variable] = tier;
    this.slot[variable] = variables.push(variable) - 1;
    heap.ensure(variables.length);
    heap.setScore(this.slot[variable], score);
    this.offer(variable);
  }

  private offer(variable: Variable): void {
    this.tiers[this.tierOf[variable]].heap.insert(this.slot[variable]);
  }

  private catchUp(): void {
    const { trail, tierOf, open, firstWaiting } = this;
    for (let at = this.head; at < trail.size; at++) {
      const variable = trail.literals[at] >> 1;
      open[tierOf[variable]]--;
      for (let waiting = firstWaiting[variable]; waiting !== 0; waiting = this.nextWaiting[waiting]) {
        this.isWaiting[waiting] = 0;
        this.offer(waiting);
      }
      firstWaiting[variable] = 0;
    }
    this.head = trail.size;
  }

  /** Whether the variable depends on an open one. If so, it comes back when that one is assigned. */
  private waits(variable: Variable): boolean {
    if (this.isWaiting[variable]) return true;
    const { data, start, size } = this.relation.learned;
    const { value } = this.trail;
    this.meter.ticks += size[variable] >> 2;
    for (let i = start[variable] + size[variable] - 1; i >= start[variable]; i--) {
      if (value[2 * data[i]] !== 0) continue;
      this.isWaiting[variable] = 1;
      this.nextWaiting[variable] = this.firstWaiting[data[i]];
      this.firstWaiting[data[i]] = variable;
      return true;
    }
    return false;
  }
}
