/** The pipeline: from a formula and a request to a verdict with its evidence. */
import type { Formula } from '../../formula/formula.js';
import { createContext } from '../../work/context.js';
import { drive, type Limits } from '../../work/drive.js';
import { GaveUp } from '../../work/errors.js';
import { TICKS_PER_SECOND } from '../../work/task.js';
import { type Decision, type Lane, PREPROCESS } from './lane.js';
import { type Observer, Race } from './race.js';
import { AUTO, createRequest, type Request } from './request.js';

/** The work after which other threads join. Before that, starting and warming them up costs more than it gains. */
const WORK_ALONE = 0.3 * TICKS_PER_SECOND;
/** On two cores a new thread takes the one on which V8 compiles for the first. With more, it may join sooner. */
const MANY_CORES = { leastThreads: 4, workAlone: 0.1 * TICKS_PER_SECOND };
/** On a larger formula, the search would spend the opening on setting itself up. */
const OPENING = { mostLiterals: 15_000, budget: 600_000 };
/** The other engines need next to no set-up on a circuit, and so are quick to take over. */
const OPENING_ON_CIRCUITS = { mostLiterals: 5000, budget: 200_000 };

/** Goes on with a race, with the help of other workers. */
export type RaceInParallel = (race: Race, limits: Limits) => Promise<Decision>;

/** What the caller lends to a run. Without threads, all lanes share the calling one. */
export interface Host extends Partial<Observer> {
  readonly raceInParallel?: RaceInParallel;
  /** Its `raceInParallel` keeps finished parts, and so is of use on one thread too. */
  readonly keepsParts?: boolean;
}

/** Decides a formula. Throws `Stopped` if there is no answer. */
export async function decide(
  formula: Formula,
  given: Partial<Request>,
  limits: Limits = {},
  { stats = {}, log = () => {}, raceInParallel, keepsParts }: Host = {},
): Promise<Decision> {
  const request = createRequest(given);
  const observer = { stats, log };
  const raceOf = (lanes: readonly Lane[]): Race => new Race(formula, request, observer, lanes);
  if (request.engine !== AUTO) return raceOf(planEngine(formula, request)).run(limits);
  const opening = openingFor(formula);
  try {
    if (opening) return await raceOf([opening]).run(limits);
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
  const { planPortfolio } = await import('../portfolio/plan.js');
  const context = createContext({ ...request, log });
  const race = raceOf(await drive(planPortfolio(formula, request, context), context.meter, limits));
  if (!raceInParallel || (request.threads === 1 && !keepsParts)) return race.run(limits);
  const workAlone =
    request.threads >= MANY_CORES.leastThreads && !keepsParts ? MANY_CORES.workAlone : WORK_ALONE;
  return (await race.runUntil(workAlone, limits)) ?? raceInParallel(race, limits);
}

/** Most everyday formulas end in this lane, before any other engine is loaded. */
export function openingFor({ literals, circuit }: Formula): Lane | undefined {
  const { mostLiterals, budget } = circuit ? OPENING_ON_CIRCUITS : OPENING;
  return literals.length <= mostLiterals ? { engine: 'search', share: 1, budget } : undefined;
}

/** One engine, behind the passes. They work on clauses, so a circuit meets them only on request. */
function planEngine(formula: Formula, { engine, preprocess, passes }: Request): Lane[] {
  const lanes = [{ engine, share: 1 }];
  return preprocess && (passes || !formula.circuit) ? [{ engine: PREPROCESS, share: 1, next: lanes }] : lanes;
}
