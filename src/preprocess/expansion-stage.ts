/**
 * Expands one universal after another, and simplifies in between. The formula may have to grow before a block
 * is gone, so the stage runs on trial and hands back the last formula that was an improvement.
 */
import type { Task } from '../work/task.js';
import { deepestLevel } from './levels.js';
import { cheapestUniversal, expand } from './passes/expansion.js';
import type { Schedule } from './schedule.js';
import { type Snapshot, snapshot } from './transfer.js';
import type { Workbench } from './workbench.js';

/** The growth that one universal fewer is worth, and a whole block fewer. */
const GROWTH_PER_VARIABLE = 1.02;
const GROWTH_PER_BLOCK = 3;
/** Formulas of fewer literals than this count as equally small. */
const SMALL = 5000;

export interface Outcome {
  /** The last formula worth keeping, unless that is the one in the store. */
  readonly fallback?: Snapshot;
  /** Where the universal player's functions are wanted and cannot be lifted: the last formula that allows it. */
  readonly lastLiftable?: Snapshot;
}

export function* expansionStage({ store, options, context }: Workbench, schedule: Schedule): Task<Outcome> {
  let fallback: Snapshot | undefined;
  let lastLiftable: Snapshot | undefined;
  let kept = { size: store.literalCount, level: deepestLevel(store) };
  let steps = 0;
  while (!store.isSettled && schedule.ticksLeft > 0) {
    const candidate = yield* cheapestUniversal(store);
    if (!candidate || store.literalCount + candidate.cost > options.expansionLiterals) break;
    if (isHopeless(kept.size, store.literalCount, steps, candidate.blockSize, options.expansionLiterals))
      break;
    fallback ??= yield* snapshot(store);
    if (context.goal === 'strategy' && !candidate.isOutermost) lastLiftable ??= fallback;
    yield* schedule.account('expansion', expand(store, candidate));
    yield* schedule.simplifyQuickly();
    steps++;

    const size = store.literalCount;
    const level = deepestLevel(store);
    context.log(`expanded a universal, ${candidate.blockSize - 1} left in its block: ${size} literals`);
    const worth = GROWTH_PER_VARIABLE ** steps * (level < kept.level ? GROWTH_PER_BLOCK : 1);
    if (
      store.isSettled ||
      level === 0 ||
      size <= worth * Math.max(kept.size, level < kept.level ? SMALL : 0)
    ) {
      kept = { size, level };
      steps = 0;
      fallback = undefined;
    }
  }
  return { fallback, lastLiftable };
}

/** Whether the block stays out of reach even if the growth of the last steps slows down. */
function isHopeless(before: number, now: number, steps: number, left: number, limit: number): boolean {
  return steps >= 2 && now > SMALL && now * (now / before) ** (left / steps / 2) > limit;
}
