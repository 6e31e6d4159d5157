/** `qbf solve --minimize` and `--maximize`. */
import { textReader } from '../formats/collecting.js';
import type { Formula } from '../formula/formula.js';
import { raceInParallel } from '../node/host.js';
import { readWith } from '../node/input.js';
import { noAnswer, type Wishes } from '../solver/pipeline/answer.js';
import { objectiveOf, readTerms } from '../solver/questions/objective.js';
import { type BestMove, Optimization } from '../solver/questions/optimize.js';
import { OptionError, Stopped } from '../work/errors.js';
import { AnswerPrinter, type PrintFlags } from './answer-printer.js';
import { loadFormula, processLimits, seconds } from './shared-options.js';
import { stoppedExitCode, watchdog } from './signals.js';
import type { SolveFlags } from './solve-options.js';

const MOST_TERM_BYTES = 2 ** 26;

export interface ObjectiveFlags {
  readonly minimize?: string;
  readonly maximize?: string;
}

/** Prints each better cost and then the result, which it also returns. */
export async function findBestMove(
  path: string,
  flags: SolveFlags & PrintFlags & ObjectiveFlags,
  wishes: Wishes,
): Promise<BestMove> {
  const sense = flags.minimize === undefined ? 'maximize' : 'minimize';
  const given = flags[sense]!;
  if (given === '@-' && path === '-')
    throw new OptionError('standard input cannot hold both the formula and the terms');
  const limits = processLimits(flags);
  const printer = new AnswerPrinter(flags);
  const { stats, log } = printer.progress;
  let formula: Formula | undefined;
  let optimization: Optimization | undefined;
  const resultAt = (stop?: Stopped): BestMove => {
    return (
      optimization?.result(seconds(), stop) ?? {
        ...noAnswer(formula, stop!, stats, seconds()),
        optimal: false,
      }
    );
  };
  watchdog.lastWords = (stop) => {
    printer.printAtOnce(resultAt(stop));
    return stoppedExitCode();
  };
  let result: BestMove;
  try {
    const terms = readTerms(
      given.startsWith('@') ? await readWith(given.slice(1), textReader(MOST_TERM_BYTES), limits) : given,
    );
    formula = await loadFormula(path, flags, limits);
    const objective = objectiveOf(formula, terms, sense);
    printer.announce(formula);
    optimization = new Optimization(formula, objective, wishes, { stats, log, raceInParallel }, (cost) =>
      printer.addCost(cost),
    );
    await optimization.run(limits);
    result = resultAt();
  } catch (error) {
    printer.progress.stop();
    if (!(error instanceof Stopped)) throw error;
    result = resultAt(error);
  }
  watchdog.lastWords = undefined;
  await printer.print(result);
  return result;
}
