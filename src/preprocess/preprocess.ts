/** Simplifies a formula, and carries the verdict on the result back with the evidence that the goal asks for. */
import type { Verdict } from '../certificates/verdict.js';
import { MAX_VARIABLE_NUMBER } from '../formula/builder.js';
import type { Formula } from '../formula/formula.js';
import type { Context, Goal } from '../work/context.js';
import { readOptions } from '../work/options.js';
import { type Task, within } from '../work/task.js';
import { HardToLift } from './choose-case.js';
import { expansionStage } from './expansion-stage.js';
import { lift } from './lift.js';
import { propositional } from './passes/sat-checks.js';
import { Subsumer } from './passes/subsumption.js';
import { Propagator } from './passes/units.js';
import { type RoundPass, Schedule } from './schedule.js';
import type { ClauseStore } from './store.js';
import { findPasses, type PassName, PREPROCESS_OPTIONS } from './table.js';
import { load, type Snapshot, snapshot } from './transfer.js';
import type { Manner } from './workbench.js';

export interface Preprocessed {
  /** True exactly if the original is. Variables keep their numbers; copies get unused ones. */
  readonly formula: Formula;
  /** The verdict on the original, if the passes have settled it. */
  readonly verdict?: Verdict;
  /** Takes a verdict on `formula` that serves the goal, and gives one on the original. May throw `HardToLift`. */
  lift(verdict: Verdict): Task<Verdict>;
  /** The same, but where that is too hard it gives a formula to solve anew, whose verdict is easy to lift. */
  liftOrRetreat(verdict: Verdict): Task<Verdict | Preprocessed>;
}

const GOALS: readonly Goal[] = ['truth', 'move', 'strategy', 'proof'];

/** Runs the named passes, or the default ones, as far as they serve `context.goal`. None serves `proof`. */
export function* preprocess(
  formula: Formula,
  context: Context,
  passes?: readonly string[],
): Task<Preprocessed> {
  const names = choosePasses(passes, context);
  if (names.length > 0) return yield* attempt(formula, context, names, { isNamed: passes !== undefined });
  // eslint-disable-next-line require-yield
  function* keep(verdict: Verdict): Task<Verdict> {
    return verdict;
  }
  return { formula, lift: keep, liftOrRetreat: keep };
}

function* attempt(
  formula: Formula,
  context: Context,
  names: readonly PassName[],
  manner: Manner,
): Task<Preprocessed> {
  const store = yield* load(formula, context);
  const result = yield* simplify(store, context, names, manner);
  const history = { ...result, journal: store.journal, variableCount: store.variableCount };
  const preprocessed: Preprocessed = {
    formula: withAuthorsNumbers(result.formula, formula),
    lift: (verdict) => lift(formula, history, verdict, context),
    *liftOrRetreat(verdict) {
      try {
        return yield* lift(formula, history, verdict, context);
      } catch (error) {
        if (!(error instanceof HardToLift)) throw error;
        context.log(`${error.message}: the passes start again without such steps`);
      }
      const again = yield* attempt(formula, context, names, { ...manner, isCautious: true });
      return again.verdict ?? again;
    },
  };
  const truth = settledTruth(result.formula);
  if (truth === undefined) return preprocessed;
  const outcome = yield* preprocessed.liftOrRetreat({ truth });
  return 'truth' in outcome ? { ...preprocessed, verdict: outcome } : outcome;
}

/** The truth of a formula without variables. */
export function settledTruth({ variableCount, clauseCount }: Formula): boolean | undefined {
  return variableCount === 0 ? clauseCount === 0 : undefined;
}

export function choosePasses(passes: readonly string[] | undefined, { goal, log }: Context): PassName[] {
  const rows = findPasses(passes);
  const leftOut = rows.filter(({ keeps }) => GOALS.indexOf(keeps) < GOALS.indexOf(goal));
  if (leftOut.length > 0)
    log(`passes left out to keep the ${goal}: ${leftOut.map(({ name }) => name).join(', ')}`);
  return rows.filter((row) => !leftOut.includes(row)).map(({ name }) => name);
}

export function* simplify(
  store: ClauseStore,
  context: Context,
  names: readonly PassName[],
  manner: Manner,
): Task<Snapshot> {
  const options = readOptions(PREPROCESS_OPTIONS, context.settings);
  const propagator = new Propagator(store);
  const workbench = {
    store,
    context,
    options,
    ...manner,
    propagator,
    subsumer: new Subsumer(store),
    cursors: new Map(),
  };
  const schedule = new Schedule(
    workbench,
    names.filter((name): name is RoundPass => name !== 'expansion' && name !== 'sat'),
  );
  if (names.some((name) => name !== 'reduction')) yield* schedule.account('units', propagator.run());
  yield* schedule.simplify();

  const fallback = names.includes('expansion') ? yield* expansionStage(workbench, schedule) : undefined;
  if (!fallback && context.stats['preprocess.expansion.runs']) yield* schedule.simplify();
  if (names.includes('sat') && !store.isSettled)
    yield* schedule.account('sat', within(propositional(workbench), store.meter, 1000 * options.satEffort));

  return fallback && !store.isSettled ? fallback : yield* snapshot(store);
}

/** Gives the variables of a snapshot the numbers that they have in the original. */
export function withAuthorsNumbers(formula: Formula, original: Formula): Formula {
  let fresh = original.numbers.reduce((a, b) => Math.max(a, b), 0);
  let taken: Set<number> | undefined;
  const unused = (): number => {
    if (fresh === MAX_VARIABLE_NUMBER) [fresh, taken] = [0, new Set(original.numbers)];
    while (taken?.has(fresh + 1)) fresh++;
    return ++fresh;
  };
  const numbers = formula.numbers.map((variable) =>
    variable <= original.variableCount ? original.numbers[variable] : unused(),
  );
  return { ...formula, numbers };
}
