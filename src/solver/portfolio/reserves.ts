/** Lanes that win too rarely for a place in a short race. They are for long runs, and for cores that would idle. */
import { isGame } from '../../engines/core/bdd/game-search/traits.js';
import type { Formula } from '../../formula/formula.js';
import { TICKS_PER_SECOND as SECOND } from '../../work/task.js';
import { type Lane, PREPROCESS } from '../pipeline/lane.js';
import { engineNamed, type Request, serves } from '../pipeline/request.js';
import { ENTRANTS, type Entrant } from './entrants.js';

const LEARNED_ORDER = { engine: 'search', settings: { 'search.dual': 'never', 'search.order': 'learned' } };
const PLAIN_EXPANSION = ENTRANTS['plain expansion'];

/** It joins every race that lasts. */
export const LATE_LANE: Lane = { ...LEARNED_ORDER, share: 0.5, wait: 0.2 * SECOND, tickCost: 1.3 };

/** Other methods, the most promising first. */
const OTHERS: readonly Entrant[] = [
  { ...PLAIN_EXPANSION, isBehindPasses: true },
  { engine: 'abstraction' },
  { engine: 'search', settings: { 'search.dual': 'always' }, suits: (formula) => !formula.circuit },
  { ...LEARNED_ORDER, isBehindPasses: true },
];

/** Not for a strategy: the passes would drop the hints without which it is hard to check. */
const GAME_SEARCH: Entrant = {
  engine: 'bdd',
  settings: { 'bdd.method': 'search' },
  isBehindPasses: true,
  suits: isGame,
};

/** The work that these need varies widely with the seed. */
const RESEEDED: readonly Entrant[] = [
  PLAIN_EXPANSION,
  ENTRANTS['circuit abstraction'],
  ENTRANTS.expansion,
  PLAIN_EXPANSION,
  ENTRANTS['circuit abstraction after the passes'],
];

/** At most so many lanes, each for a worker of its own. */
export function reservesFor(formula: Formula, { goal, preprocess }: Request, count: number): Lane[] {
  const fits = ({ engine, isBehindPasses, suits }: Entrant): boolean =>
    serves(engineNamed(engine), goal) && (preprocess || !isBehindPasses) && (suits?.(formula) ?? true);
  const others = (goal === 'strategy' ? OTHERS : [...OTHERS, GAME_SEARCH]).filter(fits);
  const reseeded = RESEEDED.filter(fits);
  const lanes: Lane[] = [];
  for (let turn = 0; lanes.length < count && reseeded.length > 0; turn++) {
    if (turn < others.length) lanes.push(laneOf(others[turn], 0));
    lanes.push(laneOf(reseeded[turn % reseeded.length], turn + 1));
  }
  return lanes.slice(0, count);
}

function laneOf({ engine, settings, isBehindPasses }: Entrant, seed: number): Lane {
  const lane = { engine, settings, seed, share: 1 };
  return isBehindPasses ? { engine: PREPROCESS, share: 1, next: [lane] } : lane;
}
