/** `qbf eliminate`: writes the condition on the free variables under which a formula is true. */
import { type Command, Option } from 'commander';
import { defaultThreads, raceInParallel } from '../../node/host.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { CONDITION_FORMATS, type ConditionFormat, findCondition } from '../../solver/questions/eliminate.js';
import { Stopped } from '../../work/errors.js';
import { statLines } from '../answer-printer.js';
import { targetOf } from '../output-format.js';
import { Progress } from '../progress.js';
import { addQuestionOptions, checkQuestionFlags, type QuestionFlags } from '../question-options.js';
import { addExamples, loadFormula, processLimits, seconds } from '../shared-options.js';
import { stoppedExitCode, watchdog } from '../signals.js';

interface Flags extends QuestionFlags {
  readonly to?: ConditionFormat;
}

export function define(command: Command): void {
  command
    .description(
      'write the condition on the free variables, or else the outermost block, under which a formula is true',
    )
    .argument('<file>', 'a formula; - for standard input')
    .option('-o, --output <file>', 'write to a file instead of standard output')
    .addOption(
      new Option('--to <format>', "by default the output's extension, or else qcir").choices(
        CONDITION_FORMATS,
      ),
    );
  addQuestionOptions(command).action(run);
  addExamples(
    command,
    'qbf eliminate game.qdimacs -o winning-moves.qcir',
    "echo 'forall y. a | y & b' | qbf eliminate - --to infix",
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output = '-' } = flags;
  checkQuestionFlags(flags);
  checkOutputPath(output, [file]);
  const to = flags.to ?? targetOf(output, CONDITION_FORMATS, 'qcir');
  const limits = processLimits(flags);
  const progress = new Progress(flags);
  const { stats, log } = progress;
  const json = (fields: object): string => JSON.stringify({ ...fields, stats, seconds: seconds() });
  const giveUp = (watchdog.lastWords = ({ reason, message }: Stopped): number => {
    progress.stop();
    if (flags.json) process.stdout.write(`${json({ reason, message })}\n`);
    else if (!flags.quiet) process.stderr.write(`c no answer: ${message}\n`);
    return stoppedExitCode();
  });
  try {
    const formula = await loadFormula(file, flags, limits);
    progress.status = 'eliminating';
    progress.start();
    const wishes = { threads: defaultThreads(), ...flags, to };
    const { lines, ...result } = await findCondition(formula, wishes, limits, {
      stats,
      log,
      raceInParallel,
    }).finally(() => progress.stop());
    const isInJson = flags.json && output === '-';
    if (!isInJson) await writeOutput(output, lines, limits);
    if (flags.json)
      await writeOutput('-', [
        json({ ...result, text: isInJson ? `${[...lines].join('\n')}\n` : undefined }),
      ]);
    for (const line of flags.json ? [] : statLines(stats, flags)) process.stderr.write(`${line}\n`);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    process.exitCode = giveUp(error);
  }
}
