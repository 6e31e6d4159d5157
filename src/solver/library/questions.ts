/** The library's `minimize`, `maximize`, `core` and `eliminate`, for any host. Their methods load on demand. */
import { type Formula, isFormula } from '../../formula/formula.js';
import { isCompound } from '../../formula/term.js';
import { type FormulaSource, sourceOf, writtenFrom } from '../../input/given.js';
import { formulaOf, type Source, sourceIn } from '../../input/parse.js';
import { deadlineIn, type Limits } from '../../work/drive.js';
import { OptionError, Stopped } from '../../work/errors.js';
import { optionsOf, type OptionTable } from '../../work/option-bag.js';
import { noAnswer, requestsFor } from '../pipeline/answer.js';
import { SOLVE_OPTIONS, type SolveOptions } from './solve.js';
import type { Host } from '../pipeline/decide.js';
import type { CoreFormat } from '../questions/constraints.js';
import type { Core } from '../questions/core.js';
import type { Condition, ConditionFormat } from '../questions/eliminate.js';
import { objectiveOf, readTerms, type Terms } from '../questions/objective.js';
import type { BestMove } from '../questions/optimize.js';

const EVIDENCE = ['witness', 'certificate', 'proof', 'verify'] as const;

export interface QuestionOptions extends Omit<SolveOptions, (typeof EVIDENCE)[number]> {
  /** In Node: megabytes for the whole process. */
  readonly memoryLimit?: number;
}

export interface BestMoveOptions extends QuestionOptions {
  /** Told the cost of each better move. */
  readonly onBetter?: (cost: number) => void;
}

export interface CoreOptions extends QuestionOptions {
  /** Go on until no constraint can be dropped. */
  readonly minimal?: boolean;
  /** The format of `text`. By default that of the formula. */
  readonly to?: CoreFormat;
}

export interface EliminateOptions extends QuestionOptions {
  /** The format of `text`. The default is `infix`. */
  readonly to?: ConditionFormat;
}

/** What the caller's platform lends to a question. */
export type Platform = (
  options: QuestionOptions,
) => Pick<Host & Limits & SolveOptions, 'raceInParallel' | 'outOfMemory' | 'threads'>;

/** The winning first move whose true literals have the least weight. A limit gives the best move so far. */
export function minimize(source: FormulaSource, terms: Terms, options?: BestMoveOptions): Promise<BestMove> {
  return bestMoveOn(alone, 'minimize', source, terms, options);
}

/** The winning first move whose true literals have the greatest weight. A limit gives the best move so far. */
export function maximize(source: FormulaSource, terms: Terms, options?: BestMoveOptions): Promise<BestMove> {
  return bestMoveOn(alone, 'maximize', source, terms, options);
}

/** Some of a false formula's constraints that are false by themselves. A limit gives the fewest so far. */
export function core(source: FormulaSource, options?: CoreOptions): Promise<Core> {
  return coreOn(alone, source, options);
}

/** The condition on the free variables, or else on the outermost block, under which a formula is true. Throws `Stopped` at a limit. */
export function eliminate(source: FormulaSource, options?: EliminateOptions): Promise<Condition> {
  return conditionOn(alone, source, options);
}

const alone: Platform = () => ({});

export async function bestMoveOn(
  platform: Platform,
  sense: 'minimize' | 'maximize',
  source: FormulaSource,
  terms: Terms,
  given?: BestMoveOptions,
): Promise<BestMove> {
  const { options, limits, host, seconds } = begin(platform, sense, given, { onBetter: 'function' });
  const weighed = readTerms(terms);
  let formula: Formula;
  try {
    formula = await formulaOf(sourceOf(source, options), options, limits);
  } catch (error) {
    return { ...noAnswer(undefined, stopIn(error), {}, seconds()), optimal: false };
  }
  const { Optimization } = await import('../questions/optimize.js');
  const objective = objectiveOf(formula, weighed, sense);
  const optimization = new Optimization(formula, objective, options, host, (cost) =>
    options.onBetter?.(cost),
  );
  const stop = await optimization.run(limits).then(() => undefined, stopIn);
  return optimization.result(seconds(), stop);
}

export async function coreOn(platform: Platform, source: FormulaSource, given?: CoreOptions): Promise<Core> {
  const { options, limits, host, seconds } = begin(platform, 'core', given, {
    minimal: 'boolean',
    to: 'any',
  });
  const { findCore } = await import('../questions/core.js');
  const read = (): Promise<Source> => asWritten(source, options, limits);
  const { lines, ...result } = await findCore(read, options, limits, host);
  return { ...result, seconds: seconds(), ...(lines && { text: `${[...lines].join('\n')}\n` }) };
}

export async function conditionOn(
  platform: Platform,
  source: FormulaSource,
  given?: EliminateOptions,
): Promise<Condition> {
  const { options, limits, host, seconds } = begin(platform, 'eliminate', given, { to: 'any' });
  const { findCondition } = await import('../questions/eliminate.js');
  const formula = await formulaOf(sourceOf(source, options), options, limits);
  const { lines, ...result } = await findCondition(formula, options, limits, host);
  return { ...result, seconds: seconds(), text: `${[...lines].join('\n')}\n` };
}

function begin<Options extends QuestionOptions>(
  platform: Platform,
  caller: string,
  given: Options | undefined,
  own: Partial<OptionTable<NoInfer<Options>>>,
): { options: Options; limits: Limits; host: Host; seconds: () => number } {
  const shared = Object.entries(SOLVE_OPTIONS).filter(([key]) => !EVIDENCE.some((kind) => kind === key));
  const table = { ...Object.fromEntries(shared), memoryLimit: 'number', ...own } as OptionTable<Options>;
  const options = optionsOf<Options>(caller, [given], table);
  const { timeout, signal, onProgress: log } = options;
  if (timeout !== undefined && !(timeout >= 0))
    throw new OptionError(`${caller} takes a timeout in seconds, not ${timeout}`);
  requestsFor(options);
  const { raceInParallel, outOfMemory, threads } = platform(options);
  const start = performance.now();
  return {
    options: { threads, ...options },
    limits: { deadline: deadlineIn(timeout), signal, outOfMemory },
    host: { log, raceInParallel },
    seconds: () => Math.round(performance.now() - start) / 1000,
  };
}

/** Leaves a circuit with its names and its quantifiers where they are. */
async function asWritten(given: FormulaSource, options: CoreOptions, limits: Limits): Promise<Source> {
  if (isCompound(given)) return writtenFrom(given, options);
  const source = sourceOf(given, options);
  return isFormula(source) ? source : sourceIn(source, options, limits);
}

function stopIn(error: unknown): Stopped {
  if (error instanceof Stopped) return error;
  throw error;
}
