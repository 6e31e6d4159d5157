/** The flags of `qbf solve` for runs that must survive an interruption. */
import { type Command, Option } from 'commander';
import { AUTO, MOST_THREADS } from '../solver/pipeline/request.js';
import { OptionError } from '../work/errors.js';
import type { SolveFlags } from './solve-options.js';
import { collect, wholeNumber } from './values.js';

export const DEFAULT_TASKS = 16;

/** These ask for something other than one run of `auto`. */
const OTHER_RUNS = ['proof', 'allWitnesses', 'minimize', 'maximize'];

export interface LongRunFlags extends SolveFlags {
  readonly work?: string;
  readonly slurm?: boolean;
  readonly tasks?: number;
  readonly sbatch?: string[];
  readonly quiet?: boolean;
}

export function addLongRunOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--work <folder>', 'keep finished parts here; the same command goes on').conflicts(
        OTHER_RUNS,
      ),
    )
    .addOption(new Option('--slurm', 'solve the parts as Slurm jobs').conflicts(OTHER_RUNS))
    .option(
      '--tasks <count>',
      `the most Slurm jobs at a time (default: ${DEFAULT_TASKS})`,
      wholeNumber(2, MOST_THREADS),
    )
    .option('--sbatch <options>', 'pass these on to sbatch; repeatable', collect);
}

export function checkLongRunFlags({
  work,
  slurm,
  tasks,
  sbatch,
  engine = AUTO,
  threads = 1,
}: LongRunFlags): void {
  if (!slurm && (sbatch || tasks)) throw new OptionError('--sbatch and --tasks need --slurm');
  if (slurm && threads > 1) throw new OptionError('a Slurm job has one thread: use --tasks for more cores');
  if (work === '') throw new OptionError('--work needs the name of a folder');
  if ((slurm || work) && engine !== AUTO)
    throw new OptionError(`only engine ${AUTO} splits a formula into parts, as --work and --slurm need`);
}
