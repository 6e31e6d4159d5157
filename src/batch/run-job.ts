/** Runs one job in a process of its own or in a worker, and makes its result. */
import { mkdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { asFileError } from '../node/file-errors.js';
import { enforce } from '../work/drive.js';
import { FileError, InputError } from '../work/errors.js';
import { digestOf } from './file-bytes.js';
import type { Job } from './jobs.js';
import { neverStarted, noAnswer, ourOutcome, type Outcome, outsideOutcome, withinLimits } from './outcome.js';
import { CannotStart, type Ending, type Supervisor } from './process/supervisor.js';
import type { Bounds } from './process/watch.js';
import type { Order, Workers } from './process/workers.js';
import { type Result, RESULTS_VERSION } from './results.js';
import { withUnpacked } from './unpack.js';

const QBF = fileURLToPath(new URL('../../bin/qbf.js', import.meta.url));
const HOST = hostname();
const EVIDENCE_SUFFIXES = { certificate: '.aig', proof: '.qrp' } as const;

/** `qbf solve` keeps its own limits and then tells what it has read, so it is killed only well past them. */
const GRACE_SECONDS = 2;
const GRACE_FOR_MEMORY = 1.25;

/** A scheduler signals a batch and its runs one after another. A run that it ends first has not crashed. */
const MILLISECONDS_FOR_A_SIGNAL_TO_ARRIVE = 500;

export interface Machine {
  readonly supervisor: Supervisor;
  readonly workers: Workers;
  readonly signal: AbortSignal;
  /** The memory limit of a run for which the user has set none. */
  readonly megabytes: number;
}

/** What an earlier try of a job has shown to be needed. */
interface Precautions {
  /** The batch alone keeps the time, since its clock stops while the job is suspended. */
  noOwnClock?: boolean;
  freshWorker?: boolean;
}

type Finish = Ending & Pick<Result, 'reused'>;

/** Throws `Stopped` if the batch is interrupted, since half a run is no result, and `CannotStart`. */
export async function runJob(job: Job, machine: Machine): Promise<Result> {
  const digest = await digestOf(job.instance.file);
  if (digest === '') return resultOf(job, digest, noAnswer('unreadable', 'the file cannot be read'));
  const precautions: Precautions = {};
  try {
    for (;;) {
      const [outcome, ending] = await attempt(job, machine, precautions);
      const { status } = outcome;
      if (neverStarted(outcome)) throw new CannotStart(outcome.message!);
      const mayBeMisled =
        ending.wasPaused && !ending.exceeded && ['timeout', 'gave-up', 'crashed'].includes(status);
      if (mayBeMisled && !precautions.noOwnClock) precautions.noOwnClock = true;
      // What earlier runs left in a worker must not count against this one.
      else if (ending.reused && ['memory', 'crashed', 'invalid'].includes(status))
        precautions.freshWorker = true;
      else return resultOf(job, digest, outcome, ending);
    }
  } catch (error) {
    if (error instanceof InputError) return resultOf(job, digest, noAnswer('unreadable', error.message));
    throw error;
  }
}

async function attempt(job: Job, machine: Machine, precautions: Precautions): Promise<[Outcome, Finish]> {
  const { isOutside, timeout, memoryLimit, words } = job.contestant;
  const { signal } = machine;
  const bounds = { seconds: timeout ?? Infinity, megabytes: memoryLimit ?? machine.megabytes, signal };
  enforce({ signal });
  const ending = await (isOutside
    ? runOutside(job, bounds, machine)
    : runOurs(job, bounds, machine, precautions));
  const outcome = isOutside ? outsideOutcome(ending) : ourOutcome(ending, words);
  const isSignalled = /^SIG(TERM|INT|HUP|KILL)$/.test(String(ending.exit)) || ending.exit === 30;
  if (outcome.status === 'crashed' && isSignalled && !signal.aborted)
    await sleep(MILLISECONDS_FOR_A_SIGNAL_TO_ARRIVE);
  enforce({ signal });
  return [withinLimits(outcome, ending, bounds.seconds, bounds.megabytes), ending];
}

export async function skipJob(job: Job, failure: Job): Promise<Result> {
  const outcome = noAnswer('skipped', `gave up after ${failure.instance.name}`);
  return resultOf(job, await digestOf(job.instance.file), outcome);
}

function runOutside({ instance, contestant }: Job, bounds: Bounds, { supervisor }: Machine): Promise<Ending> {
  return withUnpacked(asArgument(instance.file), supervisor.scratchFolder, bounds.signal, (path) => {
    const command = contestant.words.map((word) => word.split('{}').join(path));
    return supervisor.run(command, bounds, 'ignore');
  });
}

async function runOurs(
  job: Job,
  bounds: Bounds,
  machine: Machine,
  precautions: Precautions,
): Promise<Finish> {
  const { seconds, megabytes, signal } = bounds;
  const { noOwnClock, freshWorker = false } = precautions;
  const order: Order = {
    file: asArgument(job.instance.file),
    words: job.contestant.words,
    timeout: seconds < Infinity && !noOwnClock ? seconds : undefined,
    memoryLimit: Math.ceil(megabytes),
    ...Object.fromEntries(evidenceFiles(job)),
  };
  const wider = {
    seconds: seconds + (noOwnClock ? 0 : GRACE_SECONDS),
    megabytes: megabytes * GRACE_FOR_MEMORY,
    signal,
  };
  const ending = await (job.contestant.reuse
    ? machine.workers.run(order, wider, freshWorker)
    : machine.supervisor.run(commandFor(order), wider, 'pipe'));
  // A full disk is no fault of the instance, and would spoil every later run too.
  const unwritten = ending.exit === 2 && /^.*: cannot write: .*/m.exec(ending.errors);
  if (unwritten) throw new FileError(unwritten[0]);
  return ending;
}

function commandFor({ file, words, timeout, memoryLimit, certificate, proof }: Order): string[] {
  const values = { timeout: timeout?.toFixed(9), 'memory-limit': String(memoryLimit), certificate, proof };
  const options = Object.entries(values).flatMap(([name, value]) => (value ? [`--${name}`, value] : []));
  return [process.execPath, QBF, 'solve', file, '--json', ...words, ...options];
}

/** Makes the folders for `FOLDER/LABEL/INSTANCE.SUFFIX`. */
function evidenceFiles({ instance, contestant }: Job): [kind: string, path: string][] {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16)}`;
  const label = contestant.label.replace(/^\.|[%/\\\p{Cc}]/gu, escape);
  return (['certificate', 'proof'] as const).flatMap((kind) => {
    const folder = contestant.evidence[kind];
    if (folder === undefined) return [];
    const path = join(folder, label, instance.name + EVIDENCE_SUFFIXES[kind]);
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (error) {
      throw asFileError(error, 'write', path);
    }
    return [[kind, asArgument(path)]];
  });
}

/** Keeps a path from being read as an option. */
function asArgument(path: string): string {
  return path.startsWith('-') ? `./${path}` : path;
}

function resultOf({ instance, contestant }: Job, digest: string, outcome: Outcome, ending?: Finish): Result {
  const { file, family, expected, variables, clauses } = instance;
  const { label, options, build, timeout, memoryLimit } = contestant;
  const { answer, status, ...facts } = outcome;
  const usage = ending?.usage;
  return {
    ...{ version: RESULTS_VERSION, file, family, solver: label, answer, status, expected },
    reused: contestant.reuse ? (ending?.reused ?? false) : undefined,
    seconds: rounded(ending?.seconds ?? 0, 3),
    cpuSeconds: usage ? rounded(usage.cpuSeconds, 3) : null,
    memoryMb: usage ? rounded(usage.megabytes, 1) : null,
    ...{ variables, clauses, ...facts },
    ...{ options, build, timeout, memoryLimit, digest, host: HOST },
  };
}

function rounded(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}
