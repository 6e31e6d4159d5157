/** Which lanes race under `auto`, and with what shares. */
import { backdoorApplies } from '../../engines/core/backdoor/backdoor.js';
import { fewExistsApplies } from '../../engines/core/few-exists/few-exists.js';
import { glance } from '../../engines/core/search/glance.js';
import type { Formula } from '../../formula/formula.js';
import { findNarrowOrder } from '../../structure/width/narrow.js';
import type { Context } from '../../work/context.js';
import { type Task, TICKS_PER_SECOND as SECOND, within } from '../../work/task.js';
import { type Lane, PREPROCESS } from '../pipeline/lane.js';
import { engineNamed, type Request, serves } from '../pipeline/request.js';
import { type Entrant, type EntrantName, entrantsFor } from './entrants.js';
import { FITTED } from './fitted.js';
import { shareFor } from './odds.js';
import { LATE_LANE } from './reserves.js';
import { thinOut } from './thinning.js';
import { type Trait, traitsOf } from './traits.js';

const NARROW_WIDTH = 6;
const SHORTCUT_SHARE = 100;

type NamedLane = Lane & { readonly name: EntrantName };

export function* planPortfolio(formula: Formula, request: Request, context: Context): Task<Lane[]> {
  // Only the search proves every answer in the same calculus and in a size that follows its work.
  if (request.goal === 'proof') return [{ engine: 'search', share: 1 }];
  const traits = traitsOf(formula);
  const able = entrantsFor(formula).filter(
    ([, { engine }]) => engine === PREPROCESS || serves(engineNamed(engine), request.goal),
  );
  const lanesWhere = (isBehind: boolean): NamedLane[] =>
    able
      .filter(([, { isBehindPasses = false }]) => isBehindPasses === isBehind)
      .map(([name, entrant]) => laneOf(name, entrant, traits));
  const front = lanesWhere(false);
  const next = lanesWhere(true);
  const lanes = front.flatMap((lane): NamedLane[] => {
    if (lane.engine !== PREPROCESS) return [lane];
    if (request.preprocess) return [{ ...lane, next }];
    return next.filter(({ engine }) => !front.some((other) => other.engine === engine));
  });
  const shortcut = yield* findShortcut(formula, context);
  const first = shortcut && serves(engineNamed(shortcut.engine), request.goal) ? [shortcut] : [];
  for (const { engine, reason } of first) context.log(`${engine} goes first: ${reason}`);
  explain(lanes, traits, context);
  const all = [...lanes, LATE_LANE];
  // Further threads are only started if there is memory for them, and then they need lanes.
  return [...first, ...(request.threads === 1 ? thinOut(all, formula) : all)];
}

function laneOf(name: EntrantName, entrant: Entrant, traits: readonly Trait[]): NamedLane {
  const { engine, settings, budget, breakthrough, mostVariables } = entrant;
  const odds = FITTED[name];
  const terms = {
    share: shareFor(odds, traits),
    wait: (odds.wait * SECOND) / 1000,
    tickCost: odds.tickCost,
  };
  return { name, engine, settings, budget, breakthrough, mostVariables, ...terms };
}

/** An engine that is polynomial on this formula goes first, since the passes would hide the structure it needs. */
function* findShortcut(formula: Formula, context: Context): Task<(Lane & { reason: string }) | undefined> {
  const { meter } = context;
  const first = (engine: string, budget: number, reason: string): Lane & { reason: string } => ({
    engine,
    share: SHORTCUT_SHARE,
    budget,
    reason,
  });
  if (yield* glance(formula, meter))
    return first('search', Infinity, 'two clauses at most settle the formula');
  if (yield* backdoorApplies(formula, context, SECOND))
    return first('backdoor', 3 * SECOND, 'the formula is close to Horn or 2CNF');
  if (yield* within(findNarrowOrder(formula, NARROW_WIDTH, meter), meter, SECOND / 5))
    return first('elimination', SECOND, 'the formula has a small width');
  return fewExistsApplies(formula)
    ? first('few-exists', SECOND / 10, 'there are few existentials')
    : undefined;
}

/** Tells the lanes in the order in which they start, each with the traits that moved its share. */
function explain(lanes: readonly NamedLane[], traits: readonly Trait[], { log }: Context): void {
  const total = lanes.reduce((sum, { share }) => sum + share, 0);
  for (const { name, share } of lanes.toSorted((a, b) => a.wait! / a.share - b.wait! / b.share)) {
    const { factors } = FITTED[name];
    const reasons = traits
      .filter((trait) => trait in factors)
      .map((trait) => `${factors[trait]! > 1 ? 'more' : 'less'} for ${trait}`);
    const percent = Math.max(1, Math.round((100 * share) / total));
    log(`plan: ${percent}% to ${name}${reasons.length > 0 ? ` (${reasons.join(', ')})` : ''}`);
  }
}
