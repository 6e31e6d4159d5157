/** Chooses the next literal: the most active variable that waits for no other, with its last value. */
import type { IntVector } from '../../../collections/int-vector.js';
import type { Random } from '../../../collections/random.js';
import type { Literal, Variable } from '../../../formula/literal.js';
import type { Player } from '../../../formula/prefix.js';
import type { Meter } from '../../../work/task.js';
import type { ConstraintForm } from './constraint-form.js';
import type { LiteralScores } from './literal-scores.js';
import type { Relation } from './relation.js';
import { TieredHeap } from './tiered-heap.js';
import type { Trail } from './trail.js';

const DECAY = 0.95;
/** Scores start as the number of occurrences, scaled so that the first bump outweighs it. */
const SCORE_PER_OCCURRENCE = 1e-9;
const RESCALE_AT = 1e100;

/** The variables of a *tier* compete by activity: one block, or all of them when dependencies are learned. */
export class Decisions {
  /** By variable: its tier, or -1 if it is in no constraint. */
  private readonly tierOf: Int32Array;
  private readonly heap: TieredHeap;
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

  /** Where `random` or `scores` is given, it chooses in place of activity. */
  constructor(
    { variableCount, rank, constraints }: ConstraintForm,
    private readonly trail: Trail,
    private readonly relation: Relation,
    private readonly random: Random | undefined,
    private readonly scores: LiteralScores | undefined,
    private readonly meter: Meter,
  ) {
    this.tierOf = new Int32Array(variableCount + 1).fill(-1);
    this.savedSign = new Uint8Array(variableCount + 1);
    this.firstWaiting = new Int32Array(variableCount + 1);
    this.nextWaiting = new Int32Array(variableCount + 1);
    this.isWaiting = new Uint8Array(variableCount + 1);

    // By literal: the constraints that its player gains from making it true.
    const gain = new Int32Array(2 * variableCount + 2);
    constraints.forEach(({ literals }, owner) => {
      for (let i = 0; i < literals.length; i++) gain[literals[i] ^ ((rank[literals[i] >> 1] ^ owner) & 1)]++;
    });
    const { tierOf } = this;
    let tierCount = 0;
    for (let variable = 1; variable <= variableCount; variable++) {
      if (gain[2 * variable] + gain[2 * variable + 1] === 0) continue;
      tierOf[variable] = relation.isLearned ? 0 : rank[variable];
      tierCount = Math.max(tierCount, tierOf[variable] + 1);
    }
    const open = (this.open = new Int32Array(tierCount));
    for (let variable = 1; variable <= variableCount; variable++)
      if (tierOf[variable] >= 0) open[tierOf[variable]]++;

    const heap = (this.heap = new TieredHeap(tierOf, open));
    for (let variable = 1; variable <= variableCount; variable++) {
      if (tierOf[variable] < 0) continue;
      const ifTrue = gain[2 * variable];
      const ifFalse = gain[2 * variable + 1];
      this.savedSign[variable] = ifTrue > ifFalse ? 0 : 1;
      heap.setScore(
        variable,
        random?.fraction() ?? scores?.priority(variable) ?? (ifTrue + ifFalse) * SCORE_PER_OCCURRENCE,
      );
      heap.insert(variable);
    }
    meter.ticks += 10 * variableCount;
  }

  /** The next decision, or 0 when every variable has a value. */
  pick(): Literal {
    const { open, heap, firstOpen } = this;
    const { value } = this.trail;
    this.catchUp();
    while (open[this.firstOpen] === 0) this.firstOpen++;
    this.meter.ticks += (this.firstOpen - firstOpen) >> 3;
    if (this.firstOpen === open.length) return 0;
    for (;;) {
      const variable = heap.pop(this.firstOpen);
      this.meter.ticks += 8;
      if (value[2 * variable] !== 0 || (this.relation.isLearned && this.waits(variable))) continue;
      if (this.scores) return this.scores.best(variable);
      return 2 * variable + (this.random ? this.random.below(2) : this.savedSign[variable]);
    }
  }

  /** Call this before the trail is cut to `size` literals. */
  release(size: number): void {
    const { trail, tierOf, open, savedSign } = this;
    for (let at = size; at < trail.size; at++) {
      const variable = trail.literals[at] >> 1;
      savedSign[variable] = trail.literals[at] & 1;
      this.heap.insert(variable);
      if (at >= this.head) continue;
      open[tierOf[variable]]++;
      if (tierOf[variable] < this.firstOpen) this.firstOpen = tierOf[variable];
    }
    this.meter.ticks += trail.size - size;
    this.head = Math.min(this.head, size);
  }

  bump(variable: Variable): void {
    if (this.scores) return;
    const { heap } = this;
    heap.setScore(variable, this.random ? this.random.fraction() : heap.score[variable] + this.increment);
  }

  /** `learned` is the constraint that the dead end has taught, if it is kept. */
  afterDeadEnd(learned: IntVector | undefined, owner: Player): void {
    const { scores, tierOf } = this;
    if (!scores) return this.decay();
    if (learned) scores.reward(learned, owner);
    if (!scores.update()) return;
    for (let variable = 1; variable < tierOf.length; variable++)
      this.heap.setScore(variable, scores.priority(variable));
    this.meter.ticks += 5 * tierOf.length;
  }

  private decay(): void {
    this.increment /= DECAY;
    if (this.increment < RESCALE_AT || this.random) return;
    this.increment /= RESCALE_AT;
    const { score } = this.heap;
    for (let variable = 1; variable < score.length; variable++) score[variable] *= 1 / RESCALE_AT;
  }

  private catchUp(): void {
    const { trail, tierOf, open, firstWaiting } = this;
    for (let at = this.head; at < trail.size; at++) {
      const variable = trail.literals[at] >> 1;
      open[tierOf[variable]]--;
      for (let waiting = firstWaiting[variable]; waiting !== 0; waiting = this.nextWaiting[waiting]) {
        this.isWaiting[waiting] = 0;
        this.heap.insert(waiting);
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
