import { type Command, Option } from 'commander';
import { type BatchOptions, runBatch } from '../../batch/batch.js';
import { compareInOrder } from '../../batch/report/comparison.js';
import { jsonReport } from '../../batch/report/data.js';
import { totalScores } from '../../batch/report/scores.js';
import { totalsTable } from '../../batch/report/terminal.js';
import { splitWords } from '../../batch/words.js';
import { writeOutput } from '../../node/output.js';
import { OptionError } from '../../work/errors.js';
import { chalkFor, Progress, showFindings } from '../batch-display.js';
import { keepHeapSmall } from '../batch-heap.js';
import { addRunOptions, givenOptions, parseOptions, parseShard } from '../batch-options.js';
import { EXIT } from '../exit-codes.js';
import { addExamples } from '../shared-options.js';
import { stoppedExitCode, stopSignal } from '../signals.js';
import { checkSolveFlags, type SolveFlags } from '../solve-options.js';
import { collect, wholeNumber } from '../values.js';

const EXPECTATIONS = { true: 'true', sat: 'true', false: 'false', unsat: 'false' } as const;

interface Flags
  extends SolveFlags, Pick<BatchOptions, 'recurse' | 'reuse' | 'out' | 'jobs' | 'expected' | 'shard'> {
  readonly config?: string[];
  readonly solver?: string[];
  readonly giveUp?: boolean;
  readonly redo?: boolean;
  readonly expect?: keyof typeof EXPECTATIONS;
  readonly requireSolved?: boolean;
  readonly certificate?: string;
  readonly proof?: string;
  readonly slurm?: boolean;
  readonly sbatch?: string[];
  readonly tasks?: number;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export function define(command: Command): void {
  command
    .description('solve folders of instances, here or on Slurm')
    .argument('<paths...>', 'folders and files')
    .option('-o, --out <file>', 'append a JSON line for each run; the batch resumes from it')
    .option('-j, --jobs <count>', 'runs at a time (default: 1; on Slurm, no limit)', wholeNumber(1, 4096))
    .option('--reuse', 'runs of qbf share warm worker processes: much quicker on easy files')
    .option('--config <label=options>', 'a contestant: qbf with these options; repeatable', collect)
    .option('--solver <label=command>', 'a contestant: a program, with {} for the file; repeatable', collect)
    .option('--expected <table>', 'known answers, in the columns `file` and `answer`')
    .addOption(
      new Option('--expect <answer>', 'the answer of every instance; implies --require-solved')
        .choices(Object.keys(EXPECTATIONS))
        .conflicts('expected')
        .implies({ requireSolved: true }),
    )
    .option('--require-solved', 'exit with 30 if any run has no answer')
    .option('--no-recurse', 'leave subfolders out')
    .option('--give-up', "skip the rest of a folder after a contestant's first failure in it")
    .option('--redo', 'replace results in --out that were made under other options, limits or files')
    .option('--shard <I/N>', 'run only part I of N', parseShard)
    .option('--slurm', 'run as a Slurm job array, and wait for it')
    .option('--sbatch <options>', 'pass these on to sbatch; repeatable', collect)
    .option('--tasks <count>', 'the most tasks in the array (default: 100)', wholeNumber(1))
    .option('--json', 'print the closing report as JSON')
    .option('--verbose', 'a line for each run')
    .option('--quiet', 'the exit code alone');
  addRunOptions(command.optionsGroup('Options of each run:'))
    .option('--certificate <folder>', 'write each certificate to FOLDER/LABEL/INSTANCE.aig')
    .option('--proof <folder>', 'write each proof to FOLDER/LABEL/INSTANCE.qrp');
  addExamples(
    command,
    'qbf batch instances --timeout 60 --jobs 4 --out runs.jsonl',
    'qbf batch tests --reuse --expect true',
    "qbf batch instances --timeout 60 --config 'qbf=' --solver 'depqbf=depqbf {}' --out runs.jsonl",
    "qbf batch instances --timeout 15m --slurm --sbatch '--partition=long --mem=8G' --out runs.jsonl",
  ).action(run);
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  keepHeapSmall();
  const options = batchOptions(paths, flags, command);
  const progress = new Progress(flags);
  const { results, missing } = await runBatch(options, progress).finally(() => progress.stop());
  const comparison = compareInOrder(results);
  const { solvers } = totalScores(comparison);

  if (options.signal.aborted) process.exitCode = stoppedExitCode();
  else if (missing > 0 || solvers.some(({ failed }) => failed > 0)) process.exitCode = EXIT.checkFailed;
  else if (flags.requireSolved && solvers.some(({ open }) => open > 0)) process.exitCode = EXIT.unknown;

  if (flags.quiet) return;
  const closing = flags.json ? jsonReport(comparison) : totalsTable(comparison, chalkFor(process.stdout));
  await writeOutput(undefined, [closing]);
  showFindings(comparison);
  if (missing > 0) {
    progress.onNotice(`runs not done: ${missing}${flags.out ? '; the same command resumes the batch' : ''}`);
  }
}

function batchOptions(paths: string[], flags: Flags, command: Command): BatchOptions {
  const { recurse, reuse, out, jobs, expected, shard, certificate, proof, sbatch = [], tasks } = flags;
  checkSolveFlags(flags);
  if (out === '-') throw new OptionError('--out needs a file, from which the batch can resume');
  if (!flags.slurm && (flags.sbatch || tasks)) throw new OptionError('--sbatch and --tasks need --slurm');
  return {
    ...{ paths, recurse, reuse, out, jobs, expected, shard, parseOptions },
    options: givenOptions(command),
    configs: flags.config ?? [],
    solvers: flags.solver ?? [],
    evidence: { certificate, proof },
    giveUp: flags.giveUp ?? false,
    redo: flags.redo ?? false,
    expect: flags.expect && EXPECTATIONS[flags.expect],
    slurm: flags.slurm ? { sbatch: sbatch.flatMap(splitWords), tasks } : undefined,
    signal: stopSignal(),
  };
}
