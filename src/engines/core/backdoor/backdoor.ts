/** Finds a smallest strong backdoor into Horn or 2CNF, and evaluates the formula through it. */
import type { Verdict } from '../../../certificates/verdict.js';
import type { Formula } from '../../../formula/formula.js';
import { winner } from '../../../formula/prefix.js';
import { BASE_CLASSES, isInClass } from '../../../structure/backdoors/classes.js';
import { type Backdoor, winsThrough } from '../../../structure/backdoors/evaluate.js';
import { type BackdoorQuery, findStrongBackdoor } from '../../../structure/backdoors/search.js';
import { type Context, count } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import { type Meter, type Task, within } from '../../../work/task.js';
import { BACKDOOR_OPTIONS } from './options.js';
import { strategyThrough } from './strategy.js';

/** A leaf costs about this many ticks for each literal and variable of the formula. */
const LEAF_TICKS = 6;

/** The largest backdoor that `backdoorApplies` looks for. */
const QUICK_SIZE = 12;

/** Its search may take this long, plus the time of so many leaves. */
const QUICK_TICKS = 400_000;
const QUICK_LEAVES = 10;

/** The trivial scheme takes next to no memory, so it stands in for one that takes too much. */
function* findUnderAnyScheme(
  formula: Formula,
  query: BackdoorQuery,
  meter: Meter,
): Task<Backdoor | undefined> {
  try {
    return yield* findStrongBackdoor(formula, query, meter);
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
    return yield* findStrongBackdoor(formula, { ...query, scheme: 'trivial' }, meter);
  }
}

function* findBackdoor(
  formula: Formula,
  { settings, meter }: Context,
  bound = Infinity,
): Task<Backdoor | undefined> {
  const { base: wanted, scheme, maxSize } = readOptions(BACKDOOR_OPTIONS, settings);
  const bases = wanted === 'any' ? BASE_CLASSES.toReversed() : [wanted];
  const own = bases.find((base) => isInClass(base, formula));
  if (own) return { base: own, variables: [] };
  let best: Backdoor | undefined;
  for (const base of bases) {
    const query = { base, scheme, maxSize: best ? best.variables.length - 1 : Math.min(maxSize, bound) };
    best = (yield* findUnderAnyScheme(formula, query, meter)) ?? best;
  }
  return best;
}

export function* backdoor(formula: Formula, context: Context): Task<Verdict> {
  const { meter, stats, settings } = context;
  const found = yield* findBackdoor(formula, context);
  if (!found) {
    throw new GaveUp(`no backdoor has at most ${readOptions(BACKDOOR_OPTIONS, settings).maxSize} variables`);
  }
  stats['backdoor.size'] = found.variables.length;
  context.log(`a backdoor of ${found.variables.length} variables leads into ${found.base}`);
  const truth = yield* winsThrough(formula, found, meter, () => count(stats, 'backdoor.leaves'));
  if (context.goal !== 'strategy') return { truth };
  return { truth, strategy: yield* strategyThrough(formula, found, winner(truth), meter) };
}

/** A near-linear test: whether the formula is Horn or 2CNF, or has a backdoor whose leaves take about `ticks`. */
export function* backdoorApplies(formula: Formula, context: Context, ticks: number): Task<boolean> {
  const leafTicks = LEAF_TICKS * (formula.literals.length + formula.variableCount + 100);
  const bound = Math.max(0, Math.min(QUICK_SIZE, Math.floor(Math.log2(ticks / leafTicks))));
  const search = findBackdoor(formula, context, bound);
  return (yield* within(search, context.meter, QUICK_TICKS + QUICK_LEAVES * leafTicks)) !== undefined;
}
