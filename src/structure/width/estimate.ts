import type { Formula } from '../../formula/formula.js';
import type { Meter, Task } from '../../work/task.js';
import { cardinalityOrder } from './cardinality.js';
import { findNarrowOrder } from './narrow.js';
import { type EliminationOrder, measureOrder } from './order.js';

/** The greedy order costs the square of the width for each variable, so it is tried only up to here. */
const MAX_GREEDY_WIDTH = 64;

/** QuTE's upper bound on the quantified treewidth, and the narrowest order found, which may beat it. */
export function* estimateWidth(
  formula: Formula,
  meter: Meter,
): Task<{ qute: number; best: EliminationOrder }> {
  const qute = yield* measureOrder(formula, yield* cardinalityOrder(formula, meter), meter);
  const greedy = yield* findNarrowOrder(formula, Math.min(qute.width, MAX_GREEDY_WIDTH), meter);
  return { qute: qute.width, best: greedy ?? qute };
}
