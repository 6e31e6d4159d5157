import { type Command, Option } from 'commander';
import { csvRuns } from '../../batch/report/data.js';
import { compareFiles, type FormatName, formatOfPath, FORMATS } from '../../batch/report/report.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { OptionError } from '../../work/errors.js';
import { chalkFor, showFindings } from '../batch-display.js';
import { EXIT } from '../exit-codes.js';
import { addExamples } from '../shared-options.js';

interface Flags {
  readonly format?: FormatName;
  readonly output?: string;
  readonly expected?: string;
  readonly runs?: boolean;
  readonly check?: boolean;
}

export function define(command: Command): void {
  command
    .description('merge and compare the results of batches')
    .argument('<results...>', 'files that `qbf batch --out` wrote')
    .addOption(
      new Option('--format <name>', "default: by the output's suffix, or else table").choices(
        Object.keys(FORMATS),
      ),
    )
    .option('-o, --output <file>', 'default: standard output')
    .option('--expected <table>', 'known answers, in the columns `file` and `answer`')
    .option('--runs', 'as CSV, a row for each run instead of the scores')
    .option('--check', 'exit with 5 on a wrong answer, a disagreement or a failed run');
  addExamples(command, 'qbf report runs.jsonl', 'qbf report shard-*.jsonl -o report.html').action(run);
}

async function run(paths: string[], { output, expected, ...flags }: Flags): Promise<void> {
  const format = flags.format ?? (flags.runs ? 'csv' : formatOfPath(output));
  if (flags.runs && format !== 'csv') throw new OptionError('--runs needs --format csv');
  checkOutputPath(output, expected ? [...paths, expected] : paths);
  const comparison = await compareFiles(paths, expected);
  const hasProblem = comparison.rows.some(({ runs }) => runs.some((cell) => cell?.problem !== undefined));
  if (flags.check && hasProblem) process.exitCode = EXIT.checkFailed;
  const write = flags.runs ? csvRuns : FORMATS[format].write;
  await writeOutput(output, write(comparison, chalkFor(output ? undefined : process.stdout)));
  showFindings(comparison);
}
