/** The four Slurm commands that a batch needs. A submission is known by its name, which is chosen beforehand. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { FileError, OptionError } from '../../work/errors.js';

const OWN_JOBS = `--user=${process.getuid?.()}`;

/** Slurm's own default, for a cluster that does not show its configuration. */
const DEFAULT_ARRAY_SIZE = 1001;

/** The most tasks in an array whose indices start at 0. */
export async function arraySizeLimit(): Promise<number> {
  const configuration = await slurm('scontrol', ['show', 'config']).catch(() => '');
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? DEFAULT_ARRAY_SIZE;
  const tasks = /\bmax_array_tasks=(\d+)/.exec(configuration)?.[1] ?? size;
  const limit = Math.min(Number(size), Number(tasks));
  if (limit === 0) throw new OptionError('this cluster allows no job arrays: use --shard');
  return limit;
}

/** Gives the number of the job. */
export async function submit(name: string, options: readonly string[], script: string): Promise<string> {
  const printed = await slurm('sbatch', [...options, '--parsable', `--job-name=${name}`, script]);
  const number = /^\d+/m.exec(printed)?.[0];
  if (!number) throw new OptionError('sbatch submitted no job');
  return number;
}

export async function isQueued(name: string): Promise<boolean> {
  return (
    (await slurm('squeue', ['--all', '--noheader', '--format=%i', OWN_JOBS, `--name=${name}`])).trim() !== ''
  );
}

export async function cancel(name: string): Promise<void> {
  await slurm('scancel', [OWN_JOBS, `--name=${name}`]);
}

async function slurm(program: string, options: readonly string[]): Promise<string> {
  // The user's standing filters for these two would hide our jobs, or ask before each is cancelled.
  const variables = Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name));
  // Detached, so that Ctrl-C cannot end it between doing its work and saying so.
  const child = spawn(program, options, {
    env: Object.fromEntries(variables),
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const ending = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const [output, errors, [code]] = await ending.catch((error) => {
    throw new FileError(`${program}: cannot start (${error.code}): is this machine part of a Slurm cluster?`);
  });
  if (code !== 0) throw new OptionError(`${program} failed: ${errors.trim()}`);
  return output;
}
