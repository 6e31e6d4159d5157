/** The pipeline: from a formula and a request to a verdict with its evidence. */
import type { Formula } from '../formula/formula.js';
import type { Limits } from '../work/drive.js';
import { GaveUp } from '../work/errors.js';
import type { Decision, Lane } from './lane.js';
import { OPENING, planEngine, planPortfolio } from './plan.js';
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
    return await race([OPENING]);
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
  const lanes = planPortfolio(formula, request);
  if (!raceInParallel || request.threads === 1) return race(lanes);
  return raceInParallel(formula, request, [lanes.slice(0, 2), lanes.slice(2)], limits, observer);
}
