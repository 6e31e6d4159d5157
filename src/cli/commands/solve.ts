import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Formula } from '../../formula/formula.js';
import { defaultThreads, raceInParallel } from '../../node/host.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import {
  type Answer,
  answerOf,
  fulfil,
  noAnswer,
  type Wishes,
  witnessOf,
} from '../../solver/pipeline/answer.js';
import type { Host } from '../../solver/pipeline/decide.js';
import type { Decision } from '../../solver/pipeline/lane.js';
import { createContext } from '../../work/context.js';
import { drive, type Limits } from '../../work/drive.js';
import { OptionError, Stopped } from '../../work/errors.js';
import { addOutputOptions, AnswerPrinter, checkOutputFlags, type PrintFlags } from '../answer-printer.js';
import type { ObjectiveFlags } from '../best-move.js';
import { EXIT } from '../exit-codes.js';
import { addLongRunOptions, checkLongRunFlags, type LongRunFlags } from '../long-run-options.js';
import { addExamples, loadFormula, processLimits, seconds } from '../shared-options.js';
import { stoppedExitCode, watchdog } from '../signals.js';
import { addSolveOptions, checkSolveFlags } from '../solve-options.js';
import { parseSeconds } from '../values.js';

export interface Flags extends LongRunFlags, PrintFlags, ObjectiveFlags {
  readonly certificate?: string;
  readonly proof?: string;
  readonly plainResolution?: boolean;
  readonly expect?: Answer['answer'];
  /** The solver that `qbf --as` names. */
  readonly linesOf?: string;
}

export function define(command: Command): void {
  command
    .description('decide a formula: exit 10 if true, 20 if false, 30 with no answer')
    .argument('[file]', 'QDIMACS, DIMACS, QCIR, infix or Limboole, packed or not; - is standard input')
    .argument('[timeout]', 'the same as --timeout')
    .allowExcessArguments();
  addSolveOptions(command)
    .option('--certificate <file>', 'write the winning strategy as AIGER: .aag text, .aig binary')
    .option('--proof <file>', 'write a Q-resolution proof in QRP')
    .option('--plain-resolution', 'keep that proof free of long-distance steps, as QRPcheck needs')
    .option('--expect <answer>', 'true or false: exit 0 if met, 5 if contradicted', parseExpected)
    .addOption(objectiveOption('minimize', 'least').conflicts('maximize'))
    .addOption(objectiveOption('maximize', 'greatest'));
  addOutputOptions(addLongRunOptions(command))
    .addOption(new Option('--lines-of <solver>').choices(['depqbf', 'caqe', 'quabs']).hideHelp())
    .action(async (file: string | undefined, time: string | undefined, flags: Flags) => {
      const timeout = time === undefined ? undefined : await timeoutAfterFile(command);
      if (file === undefined && process.stdin.isTTY) command.help({ error: true });
      if (timeout !== undefined && flags.timeout !== undefined)
        throw new OptionError('the timeout is given twice');
      return run(file ?? '-', { timeout, ...flags });
    });
  addExamples(
    command,
    'qbf solve game.qdimacs --timeout 10 --witness',
    'qbf solve design.qcir --certificate strategy.aag --verify',
    'qbf solve plan.qdimacs --minimize "1 2 5*3"',
    'qbf solve hard.qdimacs --slurm --tasks 64 --work hard.work',
    'qbf --as depqbf --qdo game.qdimacs',
    'xzcat big.qdimacs.xz | qbf solve --expect false --quiet',
  );
}

function objectiveOption(name: string, extreme: string): Option {
  const help = `the winning first move with the ${extreme} weight of true literals: "1 -2 3*x", or @FILE`;
  return new Option(`--${name} <terms>`, help).conflicts(['allWitnesses', 'certificate', 'proof', 'verify']);
}

/** A second word that is no time is more likely a second file, or follows a mistyped command. */
async function timeoutAfterFile(command: Command): Promise<number> {
  const [file, time, ...more] = command.args;
  try {
    if (more.length === 0) return parseSeconds(time);
  } catch (error) {
    if (/^[-\d.]+ ?[a-z]{0,2}$/i.test(time))
      throw new OptionError(`'${time}' is no timeout. ${(error as Error).message}`);
  }
  throw (await import('../suggestions.js')).tooManyFiles(file);
}

function parseExpected(text: string): Answer['answer'] {
  if (/^(true|sat)$/i.test(text)) return 'true';
  if (/^(false|unsat)$/i.test(text)) return 'false';
  throw new InvalidArgumentError('Expected true, false, sat or unsat.');
}

async function run(path: string, flags: Flags): Promise<void> {
  const wishes = checkedWishes(path, flags);
  if ((flags.minimize ?? flags.maximize) !== undefined)
    return conclude(await (await import('../best-move.js')).findBestMove(path, flags, wishes), flags);
  const limits = processLimits(flags);
  const printer = await printerFor(flags);
  const { stats } = printer.progress;
  let formula: Formula | undefined;
  let answer: Answer;
  watchdog.lastWords = (stop) => {
    printer.printAtOnce(noAnswer(formula, stop, stats, seconds()));
    return stoppedExitCode();
  };
  try {
    formula = await loadFormula(path, flags, limits);
    printer.announce(formula);
    const read = formula;
    const solve = (host?: Host): Promise<Decision> =>
      decideAsAsked(read, flags, wishes, limits, printer, host);
    const decision = await (flags.slurm || flags.work
      ? (await import('../long-run.js')).withWorkFolder(path, formula, flags, limits, solve)
      : solve());
    answer = answerOf(formula, decision, wishes, stats, seconds());
  } catch (error) {
    printer.progress.stop();
    if (!(error instanceof Stopped)) throw error;
    answer = noAnswer(formula, error, stats, seconds());
  }
  watchdog.lastWords = undefined;
  process.exitCode = exitCodeFor(answer, flags);
  await printer.print(answer);
  conclude(answer, flags);
}

function conclude(answer: Answer, flags: Flags): void {
  process.exitCode = exitCodeFor(answer, flags);
  if (process.exitCode === EXIT.checkFailed && !flags.quiet) {
    process.stderr.write(`qbf: expected ${flags.expect}, but the formula is ${answer.answer}\n`);
  }
}

/** Solves as the flags ask, and writes the evidence. Throws `Stopped` if there is no answer. */
export async function decideAsAsked(
  formula: Formula,
  flags: Flags,
  wishes: Wishes,
  limits: Limits,
  printer: AnswerPrinter,
  host: Host = { raceInParallel },
): Promise<Decision> {
  const { stats, log } = printer.progress;
  const decision = flags.allWitnesses
    ? await listWitnesses(formula, wishes, limits, printer)
    : await fulfil(formula, wishes, limits, { ...host, stats, log });
  await writeEvidence(formula, decision, flags, limits);
  return decision;
}

async function printerFor(flags: Flags): Promise<AnswerPrinter> {
  if (flags.linesOf === undefined) return new AnswerPrinter(flags);
  const other = (await import('../other-solvers.js')).OTHER_SOLVERS[flags.linesOf];
  return new AnswerPrinter(flags, (answer, formula) => other.lines(answer, !!flags.witness, formula));
}

/** Refuses, before the formula is read, all that would fail afterwards. */
export function checkedWishes(path: string, flags: Flags): Wishes {
  const { certificate, proof } = flags;
  const wishes: Wishes = {
    threads: defaultThreads(),
    ...flags,
    witness: flags.witness && !flags.allWitnesses,
    certificate: certificate !== undefined,
    proof: proof !== undefined,
  };
  checkSolveFlags(flags);
  checkLongRunFlags(flags);
  checkOutputFlags(flags);
  if (wishes.certificate && certificate === proof)
    throw new OptionError('the certificate and the proof need two files');
  for (const output of [certificate, proof]) {
    if (output === '-')
      throw new OptionError('standard output holds the answer: name a file for the evidence');
    checkOutputPath(output, [path]);
  }
  return wishes;
}

async function listWitnesses(
  formula: Formula,
  { set: settings = {}, seed = 0 }: Wishes,
  limits: Limits,
  printer: AnswerPrinter,
): Promise<Decision> {
  const { allWinningMoves } = await import('../../solver/questions/all-moves.js');
  const { stats, log } = printer.progress;
  const context = createContext({ settings, seed, stats, log });
  const task = allWinningMoves(formula, context, (move) => printer.addWitness(witnessOf(formula, move)));
  return { ...(await drive(task, context.meter, limits)), engine: 'abstraction' };
}

async function writeEvidence(
  formula: Formula,
  decision: Decision,
  flags: Flags,
  limits: Limits,
): Promise<void> {
  if (flags.certificate === undefined && flags.proof === undefined) return;
  const { certificateContent, proofContent } = await import('../../solver/pipeline/evidence-files.js');
  if (flags.certificate !== undefined) {
    const form = /\.aig$/i.test(flags.certificate) ? 'aig' : 'aag';
    await writeOutput(flags.certificate, certificateContent(formula, decision.strategy!, form), limits);
  }
  if (flags.proof !== undefined) await writeOutput(flags.proof, proofContent(formula, decision), limits);
}

function exitCodeFor({ answer, reason }: Answer, { expect, linesOf }: Flags): number {
  // That is how DepQBF ends at its time limit.
  if (reason === 'timeout' && linesOf === 'depqbf') return EXIT.ok;
  if (answer === 'unknown' || reason) return stoppedExitCode();
  if (expect === undefined) return EXIT[answer];
  return answer === expect ? EXIT.ok : EXIT.checkFailed;
}
