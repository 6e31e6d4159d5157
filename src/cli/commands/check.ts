import type { Command } from 'commander';
import { Mismatch } from '../../certificates/judgement.js';
import { questionLines } from '../../certificates/question.js';
import { evidenceReader } from '../../certificates/read.js';
import { displayName, readWith } from '../../node/input.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { questionAbout, checkEvidence, type CheckResult } from '../../solver/check.js';
import { drive } from '../../work/drive.js';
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
  readonly json?: boolean;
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
    .option('--json', 'print one object instead of lines')
    .option('--quiet', 'the exit code alone: 0 valid, 5 invalid, 30 out of time');
  addLimitOptions(addReadOptions(command)).action(run);
  addExamples(
    command,
    'qbf check game.qdimacs strategy.aig',
    'qbf game.qdimacs --witness | qbf check game.qdimacs -',
    'qbf check game.qdimacs strategy.aig --emit-cnf question.cnf',
  );
}

async function run(formulaPath: string, evidencePath: string, flags: Flags): Promise<void> {
  if (formulaPath === '-' && evidencePath === '-')
    throw new OptionError('only one file can be standard input');
  if (flags.emitCnf !== undefined && (flags.weak || flags.json)) {
    throw new OptionError('--emit-cnf cannot be combined with --weak or --json');
  }
  checkOutputPath(flags.emitCnf, [formulaPath, evidencePath]);
  const limits = processLimits(flags);
  const formula = await loadFormula(formulaPath, flags, limits);
  const evidence = await readWith(evidencePath, evidenceReader(), limits);
  try {
    if (flags.emitCnf === undefined)
      return await report(await checkEvidence(formula, evidence, flags, limits), flags);
    const meter = new Meter();
    const challenge = await drive(questionAbout(formula, evidence, meter), meter, limits);
    await writeOutput(flags.emitCnf, questionLines(formula, challenge), limits);
  } catch (error) {
    if (error instanceof Mismatch)
      return report({ valid: false, reason: error.message, kind: evidence.kind }, flags);
    if (error instanceof InputError) error.file ??= displayName(evidencePath);
    throw error;
  }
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
