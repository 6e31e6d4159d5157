/** `qbf core`: says why a formula is false. */
import { type Command, Option } from 'commander';
import { defaultThreads, raceInParallel } from '../../node/host.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { readSource } from '../../node/read-formula.js';
import { CORE_FORMATS, type CoreFormat } from '../../solver/questions/constraints.js';
import { type Core, findCore } from '../../solver/questions/core.js';
import { statLines } from '../answer-printer.js';
import { EXIT } from '../exit-codes.js';
import { targetOf } from '../output-format.js';
import { Progress } from '../progress.js';
import { addQuestionOptions, checkQuestionFlags, type QuestionFlags } from '../question-options.js';
import { addExamples, processLimits, seconds, warnAbout } from '../shared-options.js';
import { stoppedExitCode, watchdog } from '../signals.js';

interface Flags extends QuestionFlags {
  readonly minimal?: boolean;
  readonly to?: CoreFormat;
}

const MOST_LISTED = 40;

export function define(command: Command): void {
  command
    .description('find the constraints that make a formula false: exit 20 with them, 10 if it is true')
    .argument('<file>', 'a formula; - for standard input')
    .option('--minimal', 'go on until no constraint can be dropped')
    .option('-o, --output <file>', 'write the core as a formula; - for standard output')
    .addOption(
      new Option('--to <format>', "by default the output's extension, or else the input's format").choices(
        CORE_FORMATS,
      ),
    );
  addQuestionOptions(command).action(run);
  addExamples(
    command,
    'qbf core rules.qbf --minimal',
    'qbf core game.qdimacs --minimal --timeout 60 -o core.qdimacs',
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output } = flags;
  checkQuestionFlags(flags);
  checkOutputPath(output, [file]);
  const to = flags.to ?? targetOf(output ?? '-', CORE_FORMATS, undefined);
  const limits = processLimits(flags);
  const progress = new Progress(flags);
  const { stats, log } = progress;
  const onSmaller = (size: number): void => log((progress.status = `false with ${size} constraints`));
  const read = (): ReturnType<typeof readSource> =>
    readSource(file, { ...flags, onWarning: flags.quiet ? undefined : warnAbout(file) }, limits).finally(() =>
      progress.start(),
    );
  watchdog.lastWords = ({ reason, message }) => {
    progress.stop();
    const unknown = { answer: 'unknown', reason, message, stats, seconds: seconds() } as const;
    for (const line of report(unknown, flags)) process.stdout.write(`${line}\n`);
    return stoppedExitCode();
  };
  const wishes = { threads: defaultThreads(), ...flags, to, onSmaller };
  const { lines, ...found } = await findCore(read, wishes, limits, { stats, log, raceInParallel }).finally(
    () => progress.stop(),
  );
  watchdog.lastWords = undefined;
  const result = { ...found, seconds: seconds() };

  process.exitCode = result.reason ? stoppedExitCode() : EXIT[result.answer];
  if (lines && output !== undefined) await writeOutput(output, lines);
  await writeOutput('-', report(result, flags));
  if (output === '-' && !flags.quiet && (!lines || result.reason))
    process.stderr.write(`c ${verdictOf(result)}\n`);
}

function* report(result: Core, flags: Flags): Generator<string> {
  if (flags.json) return yield JSON.stringify(result);
  if (flags.quiet || flags.output === '-') return;
  const { core = [], formula, truth } = result;
  yield* statLines(result.stats, flags);
  yield `c ${verdictOf(result)}`;
  const listed = flags.output === undefined || core.length <= MOST_LISTED ? core : [];
  for (const each of listed) yield `c   ${typeof each === 'string' ? each : [...each, 0].join(' ')}`;
  yield `s cnf ${truth === undefined ? -1 : +truth} ${formula?.variables ?? 0} ${formula?.clauses ?? 0}`;
}

function verdictOf({ answer, core, minimal, message, formula }: Core): string {
  if (answer === 'unknown') return `no answer: ${message}`;
  if (!core) return 'SAT: the formula is true, so it has no core';
  const note = message
    ? `, the fewest so far: ${message}`
    : minimal
      ? ', and none of these can be dropped'
      : '';
  return `UNSAT: the formula is false with ${core.length} of its ${formula!.constraints} constraints${note}`;
}
