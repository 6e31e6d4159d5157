import { type Command, Option } from 'commander';
import { logReader } from '../../certificates/check-log.js';
import { answer, checkerFor } from '../../certificates/check-strategy.js';
import { type Judgement, Mismatch } from '../../certificates/judgement.js';
import { type Question, questionLines } from '../../certificates/question.js';
import { evidenceReader } from '../../certificates/read.js';
import { LratRecord } from '../../formats/lrat-steps.js';
import type { Formula } from '../../formula/formula.js';
import { EXISTS } from '../../formula/prefix.js';
import { displayName, readWith } from '../../node/input.js';
import { memoryLimitBytes } from '../../node/limits.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { checkEvidence, type CheckResult, questionAbout } from '../../solver/checking/check.js';
import { drive, type Limits } from '../../work/drive.js';
import { InputError, OptionError } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import { EXIT } from '../exit-codes.js';
import {
  addExamples,
  addLimitOptions,
  addReadOptions,
  type LimitFlags,
  loadFormula,
  processLimits,
  type ReadFlags,
} from '../shared-options.js';
import { prenexOption } from '../solve-options.js';

interface Flags extends ReadFlags, LimitFlags {
  readonly weak?: boolean;
  readonly answerOnly?: boolean;
  readonly ignoreHints?: boolean;
  readonly emitCnf?: string;
  readonly emitLrat?: string;
  readonly lrat?: string;
  readonly satSolver?: string;
  readonly json?: boolean;
}

/** The ways to deal with a certificate's SAT question, of which a run takes one. */
const WAYS = ['emitCnf', 'emitLrat', 'lrat', 'satSolver'] as const;

function way(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(WAYS.filter((name) => name !== option.attributeName()));
}

export function define(command: Command): void {
  command
    .description('verify a witness, a certificate or a proof')
    .argument('<formula>', 'the formula, or - for standard input')
    .argument('<evidence>', "a solver's output, an AIGER certificate or a QRP proof, or - for standard input")
    .addOption(prenexOption())
    .option('--answer-only', "check a solver's answer, and ask for no move")
    .option('--weak', 'accept a proof only if it is in weak Q-resolution')
    .option('--ignore-hints', 'check a certificate by one SAT call, whatever its comments suggest')
    .option('--emit-cnf <file>', "write a certificate's SAT question instead of answering it")
    .addOption(way('--emit-lrat <file>', "answer that question, and write our SAT solver's refutation"))
    .addOption(way('--lrat <file>', 'replay this refutation of that question instead of searching for one'))
    .addOption(way('--sat-solver <command>', "have another program answer that question: 'cadical {}'"))
    .option('--json', 'print one object instead of lines')
    .option('--quiet', 'the exit code alone: 0 valid, 5 invalid, 30 out of time');
  addLimitOptions(addReadOptions(command)).action(run);
  addExamples(
    command,
    'qbf check game.qdimacs strategy.aig',
    'qbf game.qdimacs --witness | qbf check game.qdimacs -',
    "qbf check game.qdimacs strategy.aig --sat-solver 'cadical {}'",
    'qbf check game.qdimacs strategy.aig --emit-cnf question.cnf',
  );
}

async function run(formulaPath: string, evidencePath: string, flags: Flags): Promise<void> {
  const inputs = [formulaPath, evidencePath, ...(flags.lrat === undefined ? [] : [flags.lrat])];
  if (inputs.filter((path) => path === '-').length > 1)
    throw new OptionError('only one file can be standard input');
  if (flags.emitCnf !== undefined && (flags.weak || flags.json)) {
    throw new OptionError('--emit-cnf cannot be combined with --weak or --json');
  }
  const asksQuestion = WAYS.some((name) => flags[name] !== undefined);
  if (asksQuestion && flags.weak)
    throw new OptionError('--weak is for proofs, and they have no SAT question');
  checkOutputPath(flags.emitCnf ?? flags.emitLrat, inputs);
  const limits = processLimits(flags);
  const formula = await loadFormula(formulaPath, flags, limits);
  const evidence = await readWith(evidencePath, evidenceReader(), limits);
  try {
    if (!asksQuestion) return await report(await checkEvidence(formula, evidence, flags, limits), flags);
    const meter = new Meter();
    const question = await drive(questionAbout(formula, evidence, meter), meter, limits);
    if (flags.emitCnf !== undefined)
      return await writeOutput(flags.emitCnf, questionLines(formula, question), limits);
    const judgement = await settle(formula, question, flags, limits);
    await report({ ...judgement, kind: evidence.kind, answer: `${question.player === EXISTS}` }, flags);
  } catch (error) {
    if (error instanceof Mismatch)
      return report({ valid: false, reason: error.message, kind: evidence.kind }, flags);
    if (error instanceof InputError) error.file ??= displayName(evidencePath);
    throw error;
  }
}

async function settle(
  formula: Formula,
  question: Question,
  flags: Flags,
  limits: Limits,
): Promise<Judgement> {
  if (flags.satSolver !== undefined) {
    const { askOutside } = await import('../outside-sat.js');
    return askOutside(
      flags.satSolver,
      formula,
      question,
      limits,
      memoryLimitBytes(flags.memoryLimit) / 2 ** 20,
    );
  }
  const meter = new Meter();
  if (flags.lrat !== undefined)
    return readWith(flags.lrat, logReader(await drive(checkerFor(question, meter), meter, limits)), limits);
  const record = new LratRecord(question.clauseCount);
  const judgement = await drive(answer(formula, question, meter, record), meter, limits);
  if (judgement.valid) await writeOutput(flags.emitLrat, record.lines(), limits);
  return judgement;
}

async function report(result: CheckResult, { json, quiet }: Flags): Promise<void> {
  process.exitCode = result.valid ? EXIT.ok : EXIT.checkFailed;
  if (!quiet) await writeOutput('-', json ? [JSON.stringify(result)] : linesOf(result));
}

function* linesOf(result: CheckResult): Generator<string> {
  if (result.valid) return yield `valid ${result.kind}: the formula is ${result.answer}`;
  yield `invalid ${result.kind}: ${result.reason}`;
  if (result.counterexample?.length) yield `V ${result.counterexample.join(' ')} 0`;
}
