/** The four Slurm commands that we need. A submission is known by its name, which is chosen beforehand. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { FileError, OptionError } from '../../work/errors.js';

const OWN_JOBS = `--user=${process.getuid?.()}`;

/** Slurm's own default, for a cluster that does not show its configuration. */
const DEFAULT_ARRAY_SIZE = 1001;

/** Where to find a submission. */
export interface Address {
  readonly name: string;
  /** As `--clusters` takes them. Without any, it is the local one. */
  readonly clusters?: string;
}

/** A task of an array, or several that wait together. */
export interface Queued {
  readonly id: string;
  readonly state: string;
  readonly reason: string;
}

/** The clusters that sbatch will choose from, given these options. */
export function clustersIn(options: readonly string[]): string | undefined {
  let clusters = process.env.SBATCH_CLUSTERS ?? process.env.SLURM_CLUSTERS;
  for (const [index, word] of options.entries()) {
    const found = /^(?:-[HkOQsvW]*M|--clusters?(?:=|$))(.*)/.exec(word);
    if (found) clusters = found[1] || options[index + 1];
  }
  return clusters || undefined;
}

/** The most tasks in an array whose indices start at 0, on whichever of the clusters it goes to. */
export async function arraySizeLimit(clusters: string | undefined): Promise<number> {
  return Math.min(...(await Promise.all((clusters?.split(',') ?? [undefined]).map(arraySizeLimitOf))));
}

async function arraySizeLimitOf(cluster: string | undefined): Promise<number> {
  const configuration = await slurm('scontrol', [...on(cluster), 'show', 'config']).catch(() => '');
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? DEFAULT_ARRAY_SIZE;
  const tasks = /\bmax_array_tasks=(\d+)/.exec(configuration)?.[1] ?? size;
  const limit = Math.min(Number(size), Number(tasks));
  if (limit === 0) throw new OptionError('this cluster allows no job arrays: use --shard');
  return limit;
}

/** Gives the number of the job, and its cluster if sbatch chose one. */
export async function submit(
  name: string,
  options: readonly string[],
  script: string,
  words: readonly string[] = [],
): Promise<{ number: string; cluster?: string }> {
  const printed = await slurm('sbatch', [...options, '--parsable', `--job-name=${name}`, script, ...words]);
  const [, number, cluster] = /^(\d+)(?:;(\S+))?/m.exec(printed) ?? [];
  if (!number) throw new OptionError('sbatch submitted no job');
  return { number, cluster };
}

/** Empty once the job is over. */
export async function queued(address: Address): Promise<Queued[]> {
  const printed = await slurm('squeue', ['--all', '--noheader', '--format=%i|%T|%r', ...selecting(address)]);
  // With `--clusters`, a line names the cluster even where there is no job.
  return printed
    .split('\n')
    .filter((line) => /^\s*\d/.test(line))
    .map((line) => {
      const [id, state = '', reason = ''] = line.trim().split('|');
      return { id, state, reason };
    });
}

/** All jobs of the name, or just those with these numbers. */
export async function cancel(address: Address, numbers: readonly string[] = []): Promise<void> {
  await slurm('scancel', [...selecting(address), ...numbers]);
}

function selecting({ name, clusters }: Address): string[] {
  return [...on(clusters), OWN_JOBS, `--name=${name}`];
}

function on(clusters: string | undefined): string[] {
  return clusters ? [`--clusters=${clusters}`] : [];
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
