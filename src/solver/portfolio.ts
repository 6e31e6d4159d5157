/** Which engines race under `auto`, with what shares and on which threads, chosen from cheap traits. */
import { backdoorApplies } from '../engines/backdoor/backdoor.js';
import { fewExistsApplies } from '../engines/few-exists/few-exists.js';
import type { Formula } from '../formula/formula.js';
import { findNarrowOrder } from '../structure/width/narrow.js';
import type { Context } from '../work/context.js';
import { type Task, TICKS_PER_SECOND as SECOND, within } from '../work/task.js';
import { type Lane, PREPROCESS } from './lane.js';
import { engineNamed, type Request, serves } from './request.js';

/** With fewer blocks a formula is no game in which different plays reach the same position. */
const FEWEST_GAME_BLOCKS = 5;
const NARROW_WIDTH = 6;

/** The lanes for each thread. */
export function* planPortfolio(formula: Formula, request: Request, context: Context): Task<Lane[][]> {
  // Only the search proves every answer in the same calculus and in a size that follows its work.
  if (request.goal === 'proof') return [[{ engine: 'search', share: 1 }]];
  const lanes = [
    ...(yield* shortcuts(formula, context)),
    ...(formula.circuit ? forCircuit : forClauses)(formula),
  ];
  return deal(admissible(lanes, request), request.threads);
}

/** An engine that is polynomial on this formula goes first, since the passes would hide the structure it needs. */
function* shortcuts(formula: Formula, context: Context): Task<Lane[]> {
  const { meter } = context;
  const first = (engine: string, budget: number): Lane[] => [{ engine, share: 100, budget }];
  if (yield* backdoorApplies(formula, context, SECOND)) return first('backdoor', 3 * SECOND);
  if (yield* within(findNarrowOrder(formula, NARROW_WIDTH, meter), meter, SECOND / 5))
    return first('elimination', SECOND);
  return fewExistsApplies(formula) ? first('few-exists', SECOND / 10) : [];
}

function gameSearch({ blocks }: Formula): Lane[] {
  if (blocks.length < FEWEST_GAME_BLOCKS) return [];
  const promotion = { counter: 'bdd.positions', share: 8 };
  return [{ engine: 'bdd', settings: { 'bdd.method': 'search' }, share: 3, budget: 2 * SECOND, promotion }];
}

const BDD_ELIMINATION: Lane = { engine: 'bdd', settings: { 'bdd.method': 'eliminate' }, share: 1 };

function forClauses(formula: Formula): Lane[] {
  const next: Lane[] = [
    { engine: 'abstraction', share: 2 },
    { engine: 'search', share: 1.5 },
    { engine: 'expansion', share: 1, after: SECOND / 2 },
    { ...BDD_ELIMINATION, after: SECOND },
  ];
  return [
    { engine: 'expansion', share: 3 },
    { engine: PREPROCESS, share: 5, after: SECOND / 5, next },
    ...gameSearch(formula).map((lane) => ({ ...lane, after: SECOND / 2 })),
    { engine: 'search', share: 1.5, after: SECOND / 2 },
  ];
}

function forCircuit(formula: Formula): Lane[] {
  const next: Lane[] = [
    { engine: 'abstraction', share: 1 },
    { engine: 'search', share: 1 },
  ];
  return [
    ...gameSearch(formula),
    { engine: 'expansion', share: 3 },
    { engine: 'circuit-abstraction', share: 2, after: SECOND / 5 },
    { ...BDD_ELIMINATION, after: SECOND / 5 },
    { engine: 'search', share: 1, after: SECOND / 2 },
    { engine: PREPROCESS, share: 2, after: SECOND / 2, next },
  ];
}

/** Leaves out the engines that cannot serve the goal, and the passes where they are not wanted. */
function admissible(lanes: readonly Lane[], request: Request): Lane[] {
  return lanes.flatMap((lane): Lane[] => {
    if (lane.engine !== PREPROCESS) return serves(engineNamed(lane.engine), request.goal) ? [lane] : [];
    const next = admissible(lane.next!, request);
    if (request.preprocess) return [{ ...lane, next }];
    return next.filter(({ engine }) => !lanes.some((other) => other.engine === engine));
  });
}

/** Gives each lane, largest first, to the thread that has the least so far. */
function deal(lanes: readonly Lane[], threads: number): Lane[][] {
  if (threads === 1) return [[...lanes]];
  const teams = Array.from({ length: Math.min(threads, lanes.length) }, (): Lane[] => []);
  const load = (team: readonly Lane[]): number => team.reduce((sum, lane) => sum + lane.share, 0);
  for (const lane of lanes.toSorted((a, b) => b.share - a.share)) {
    teams.reduce((best, team) => (load(team) < load(best) ? team : best)).push(lane);
  }
  return teams;
}
