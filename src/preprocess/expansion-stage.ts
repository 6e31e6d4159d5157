/**
 * Expands one universal after another, and simplifies in between. The formula may have to grow before a block
 * is gone, so the stage runs on trial and hands back the last formula that was an improvement.
 */
import { FORALL } from '../formula/prefix.js';
import type { Task } from '../work/task.js';
import { deepestLevel, variablesWhere } from './levels.js';
import { cheapestUniversal, expand } from './passes/expansion.js';
import type { Schedule } from './schedule.js';
import { type Snapshot, snapshot } from './transfer.js';
import type { Workbench } from './workbench.js';

/** The growth that one universal fewer is worth, and a whole block fewer. */
const GROWTH_PER_VARIABLE = 1.02;
const GROWTH_PER_BLOCK = 3;
/** Formulas of fewer literals than this count as equally small. */
const SMALL = 5000;
/** Later steps tend to cost less than earlier ones, since more of the copies simplify away. */
const DAMPING = 0.6;

/** Returns the last formula worth keeping, unless that is the one in the store. */
export function* expansionStage(
  { store, options, context, isCautious }: Workbench,
  schedule: Schedule,
): Task<Snapshot | undefined> {
  let fallback: Snapshot | undefined;
  let keptLevel = deepestLevel(store);
  /** The size of the formula last kept, and after each step since. */
  let sizes = [store.literalCount];
  while (!store.isSettled && schedule.ticksLeft > 0) {
    const candidate = yield* cheapestUniversal(store);
    if (!candidate || store.literalCount + candidate.cost > options.expansionLiterals) break;
    if (isCautious && !candidate.isOutermost) break;
    const universals = variablesWhere(store, (variable) => store.playerOf(variable) === FORALL).length;
    const maySettle = projectedSize(sizes, universals) <= options.expansionLiterals;
    const mayLoseBlock =
      projectedSize(sizes, candidate.blockSize) <= 2 * GROWTH_PER_BLOCK * Math.max(sizes[0], SMALL);
    if (!maySettle && !mayLoseBlock) break;

    fallback ??= yield* snapshot(store);
    yield* schedule.account('expansion', expand(store, candidate));
    yield* schedule.simplifyQuickly();

    const size = store.literalCount;
    const level = deepestLevel(store);
    context.log(`expanded one of ${candidate.blockSize} innermost universals: ${size} literals`);
    const allowed = level < keptLevel ? GROWTH_PER_BLOCK * Math.max(sizes[0], SMALL) : sizes[0];
    if (store.isSettled || level === 0 || size <= allowed * GROWTH_PER_VARIABLE ** sizes.length) {
      keptLevel = level;
      sizes = [];
      fallback = undefined;
    }
    sizes.push(size);
  }
  return fallback;
}

/** The size after this many more steps, if they grow the formula somewhat less than the last two did. */
function projectedSize(sizes: readonly number[], steps: number): number {
  const recent = sizes.slice(-3);
  const now = recent[recent.length - 1];
  if (recent.length === 1 || now < SMALL) return now;
  return now * (now / recent[0]) ** ((DAMPING * steps) / (recent.length - 1));
}
