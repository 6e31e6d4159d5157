/** The library's `solve`, for any host: everything arrives and leaves as a value. */
import type { Formula } from '../../formula/formula.js';
import { formulaOf, type ParseOptions } from '../../input/parse.js';
import type { Stats } from '../../work/context.js';
import { deadlineIn, type Limits } from '../../work/drive.js';
import { OptionError, Stopped } from '../../work/errors.js';
import { LIMIT_OPTIONS, optionsOf, type OptionTable } from '../../work/option-bag.js';
import { type Answer, answerOf, fulfil, noAnswer, requestsFor, type Wishes } from '../pipeline/answer.js';
import { type FormulaSource, PARSE_OPTIONS, sourceOf } from '../../input/given.js';
import type { Decision } from '../pipeline/lane.js';
import type { Host } from '../pipeline/decide.js';

export interface SolveOptions extends Wishes, ParseOptions {
  /** Wall time in seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  /** Told what `--verbose` would print. */
  readonly onProgress?: (line: string) => void;
}

export const SOLVE_OPTIONS: OptionTable<SolveOptions> = {
  ...LIMIT_OPTIONS,
  witness: 'boolean',
  certificate: 'boolean',
  proof: 'boolean',
  plainResolution: 'boolean',
  verify: 'boolean',
  engine: 'any',
  threads: 'number',
  seed: 'number',
  preprocess: 'boolean',
  passes: 'list',
  set: 'record',
  onProgress: 'function',
  ...PARSE_OPTIONS,
};

export interface SolveResult extends Answer {
  /** The winning strategy as AIGER text, if it was asked for. */
  certificate?: string;
  /** The proof in QRP, if it was asked for. */
  proof?: string;
}

/**
 * Decides a formula. A limit gives the answer `unknown`; bad input throws `InputError`, a bad option `OptionError`.
 * This one runs on the calling thread alone.
 */
export async function solve(
  source: FormulaSource,
  ...options: [options?: SolveOptions]
): Promise<SolveResult> {
  return solveOn({}, source, optionsOf('solve', options, SOLVE_OPTIONS));
}

export async function solveOn(
  { raceInParallel, outOfMemory }: Pick<Host & Limits, 'raceInParallel' | 'outOfMemory'>,
  source: FormulaSource,
  options: SolveOptions,
): Promise<SolveResult> {
  const { timeout, signal, onProgress: log } = options;
  if (timeout !== undefined && !(timeout >= 0))
    throw new OptionError(`the timeout must be seconds, not ${timeout}`);
  requestsFor(options);
  const start = performance.now();
  const seconds = (): number => Math.round(performance.now() - start) / 1000;
  const limits = { deadline: deadlineIn(timeout), signal, outOfMemory };
  const stats: Stats = {};
  let formula: Formula | undefined;
  try {
    formula = await formulaOf(sourceOf(source, options), options, limits);
    const decision = await fulfil(formula, options, limits, { stats, log, raceInParallel });
    const evidence = await evidenceOf(formula, decision, options);
    return { ...answerOf(formula, decision, options, stats, seconds()), ...evidence };
  } catch (error) {
    if (error instanceof Stopped) return noAnswer(formula, error, stats, seconds());
    throw error;
  }
}

async function evidenceOf(
  formula: Formula,
  decision: Decision,
  wishes: Wishes,
): Promise<Partial<SolveResult>> {
  if (!wishes.certificate && !wishes.proof) return {};
  const { certificateContent, proofContent } = await import('../pipeline/evidence-files.js');
  // In text, the pieces that are no lines are only pauses.
  const text = (pieces: Iterable<unknown>): string =>
    `${[...pieces].filter((piece) => typeof piece === 'string').join('\n')}\n`;
  return {
    ...(wishes.certificate && { certificate: text(certificateContent(formula, decision.strategy!, 'aag')) }),
    ...(wishes.proof && { proof: text(proofContent(formula, decision)) }),
  };
}
