/** On a large formula each lane soon takes 100 MB or more, so only the most promising ones stay in memory. */
import type { Formula } from '../../formula/formula.js';
import { TICKS_PER_SECOND as SECOND } from '../../work/task.js';
import { type Lane, PREPROCESS } from '../pipeline/lane.js';

const MOST_LITERALS_FOR_ALL = 1_000_000;
/** Beside the passes. */
const STAYING = 2;
/** Enough to set up, and to decide a formula that is easy for the lane. */
const TRIAL_TICKS_PER_LITERAL = 20;
/** The work for each unit of share after which the others come back. */
const RETURN = 10 * SECOND;

/** The other lanes get a short trial, give up what they have built, and start again if the race lasts for minutes. */
export function thinOut(lanes: readonly Lane[], { literals }: Formula): readonly Lane[] {
  if (literals.length <= MOST_LITERALS_FOR_ALL) return lanes;
  const rivals = lanes.filter(({ engine }) => engine !== PREPROCESS).sort((a, b) => b.share - a.share);
  const bestOfEngine = rivals.filter((lane) => lane === rivals.find(({ engine }) => engine === lane.engine));
  const staying = bestOfEngine.slice(0, STAYING);
  const budget = TRIAL_TICKS_PER_LITERAL * literals.length;
  return lanes.flatMap((lane) => {
    if (staying.includes(lane)) return [lane];
    // The passes wait while the gates are recovered, which takes much memory for a while.
    if (lane.engine === PREPROCESS) return [{ ...lane, wait: budget * lane.share }];
    const later = { ...lane, wait: RETURN * lane.share };
    return bestOfEngine.includes(lane) ? [{ ...lane, budget, breakthrough: undefined }, later] : [later];
  });
}
