/** Which engines race for a request, with what shares. */
import type { Formula } from '../formula/formula.js';
import { TICKS_PER_SECOND as SECOND } from '../work/task.js';
import { type Lane, PREPROCESS } from './lane.js';
import { AUTO, engineNamed, type Request, serves } from './request.js';

/** Most everyday formulas end here, before any other engine is loaded or any worker started. */
export const OPENING: Lane = { engine: 'search', share: 1, budget: SECOND / 50 };

/** One engine, behind the passes. They work on clauses, so a circuit meets them only on request. */
export function planEngine(formula: Formula, { engine, preprocess, passes }: Request): Lane[] {
  const lanes = [{ engine, share: 1 }];
  return preprocess && (passes || !formula.circuit) ? [{ engine: PREPROCESS, share: 1, next: lanes }] : lanes;
}

export function planPortfolio(_formula: Formula, request: Request): Lane[] {
  const lanes: Lane[] = [
    { engine: 'expansion', share: 3 },
    { engine: 'search', share: 1, after: SECOND / 2 },
    { engine: PREPROCESS, share: 3, after: SECOND / 5, next: [{ engine: 'abstraction', share: 3 }] },
  ];
  return lanes.filter(
    ({ engine }) => engine === PREPROCESS || engine === AUTO || serves(engineNamed(engine), request.goal),
  );
}
