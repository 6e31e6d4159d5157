/** Gives the formula the prefix with the fewest blocks that its dependencies allow. */
import { reorderPrefix } from '../../transform/reorder.js';
import { GaveUp } from '../../work/errors.js';
import type { Task } from '../../work/task.js';
import { snapshot } from '../transfer.js';
import type { Workbench } from '../workbench.js';

export function* reorder({ store }: Workbench): Task<void> {
  const { formula } = yield* snapshot(store);
  try {
    const { blocks, numbers, depth } = yield* reorderPrefix(formula, 'resolution-path', store.meter);
    if (blocks.length >= formula.blocks.length) return;
    for (let variable = 1; variable < numbers.length; variable++)
      store.level[numbers[variable]] = depth[variable] + blocks[0].player;
    store.needsReduction = true;
    store.changes++;
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
}
