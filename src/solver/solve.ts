/** The pipeline: from a formula and a request to a verdict with its evidence. */
import type { Formula } from '../formula/formula.js';
import { createContext } from '../work/context.js';
import { drive, type Limits } from '../work/drive.js';
import { GaveUp } from '../work/errors.js';
import { TICKS_PER_SECOND } from '../work/task.js';
import { type Decision, type Lane, PREPROCESS } from './lane.js';
import { type Observer, Race } from './race.js';
import { AUTO, createRequest, type Request } from './request.js';

/** Runs each team of lanes on a thread of its own, and returns the first verdict. */
export type RaceInParallel = (
  formula: Formula,
  request: Request,
  teams: readonly (readonly Lane[])[],
  limits: Limits,
  observer: Observer,
) => Promise<Decision>;

/** What the caller lends to a run. Without threads, all lanes share the calling one. */
export interface Host extends Partial<Observer> {
  readonly raceInParallel?: RaceInParallel;
}

/** Decides a formula. Throws `Stopped` if there is no answer. */
export async function decide(
  formula: Formula,
  given: Partial<Request>,
  limits: Limits = {},
  { stats = {}, log = () => {}, raceInParallel }: Host = {},
): Promise<Decision> {
  const request = createRequest(given);
  const observer = { stats, log };
  const race = (lanes: readonly Lane[]): Promise<Decision> =>
    new Race(formula, request, limits, observer).run(lanes);
  if (request.engine !== AUTO) return race(planEngine(formula, request));
  try {
    return await race([opening(formula)]);
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
  const { planPortfolio } = await import('./portfolio.js');
  const context = createContext({ ...request, log });
  const teams = await drive(planPortfolio(formula, request, context), context.meter, limits);
  if (!raceInParallel || teams.length === 1) return race(teams.flat());
  return raceInParallel(formula, request, teams, limits, observer);
}

/** One engine, behind the passes. They work on clauses, so a circuit meets them only on request. */
function planEngine(formula: Formula, { engine, preprocess, passes }: Request): Lane[] {
  const lanes = [{ engine, share: 1 }];
  return preprocess && (passes || !formula.circuit) ? [{ engine: PREPROCESS, share: 1, next: lanes }] : lanes;
}

/** Most everyday formulas end here, before any other engine is loaded. It sees every clause at least once. */
function opening({ clauseCount }: Formula): Lane {
  return { engine: 'search', share: 1, budget: TICKS_PER_SECOND / 50 + clauseCount };
}
