/**
 * The folder through which a batch and its array tasks talk, beside the results file. It holds the job's name and
 * cluster, the script, and for task N its jobs (N.json), results (N.jsonl) and log (N.log).
 */
import { randomUUID } from 'node:crypto';
import {
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asFileError } from '../../node/file-errors.js';
import { writeOutput } from '../../node/output.js';
import { FileError, InputError } from '../../work/errors.js';
import type { Job } from '../jobs.js';
import { type Result, resultsReader } from '../results.js';
import { joinWords } from '../words.js';
import { lastLogLine } from './log.js';

const TASK_PROGRAM = fileURLToPath(new URL('task.js', import.meta.url));
/** A task only starts runs and waits, and its garbage would count against the job's memory. */
const SMALL_HEAP = '--max-semi-space-size=1';
const NAME_FILE = 'job-name';
const CLUSTERS_FILE = 'clusters';

/** A batch may be taken over by a later qbf. It reads only the name, the cluster and the results, never these plans. */
export interface TaskPlan {
  readonly workingFolder: string;
  readonly giveUp: boolean;
  readonly jobs: readonly Job[];
}

export class Submission {
  /** By results file: the bytes that have been taken in, which end with a whole line. */
  private readonly taken = new Map<string, number>();

  private constructor(
    private readonly folder: string,
    readonly name: string,
    public clusters?: string,
  ) {}

  /** The submission that an earlier batch left when it was killed. It is on `clusters`, unless it says otherwise. */
  static find(out: string, clusters: string | undefined): Submission | undefined {
    const read = (file: string): string | undefined => {
      const path = join(folderOf(out), file);
      return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
    };
    const name = read(NAME_FILE);
    return name === undefined
      ? undefined
      : new Submission(folderOf(out), name, read(CLUSTERS_FILE) ?? clusters);
  }

  static async create(out: string, hands: readonly Job[][], giveUp: boolean): Promise<Submission> {
    const folder = folderOf(out);
    const submission = new Submission(folder, `qbf-${randomUUID().slice(0, 13)}`);
    try {
      mkdirSync(folder, { recursive: true });
      // The folder will be removed, so it must hold nothing of the user's.
      if (readdirSync(folder).some((name) => !name.startsWith(`.${NAME_FILE}`))) {
        throw new FileError(`${folder}: cannot write: the folder is not empty`);
      }
    } catch (error) {
      throw asFileError(error, 'write', folder);
    }
    await writeOutput(join(folder, NAME_FILE), [submission.name]);
    for (const [task, jobs] of hands.entries()) {
      const plan: TaskPlan = { workingFolder: process.cwd(), giveUp, jobs };
      await writeOutput(join(folder, `${task}.json`), [JSON.stringify(plan)]);
    }
    const command = joinWords([process.execPath, SMALL_HEAP, TASK_PROGRAM, folder]);
    await writeOutput(submission.script, ['#!/bin/sh', `exec ${command} "$SLURM_ARRAY_TASK_ID"`]);
    return submission;
  }

  /** Notes where the job is, or before it is submitted, where it may go. */
  async locate(clusters: string | undefined): Promise<void> {
    this.clusters = clusters;
    await writeOutput(join(this.folder, CLUSTERS_FILE), [clusters ?? '']);
  }

  get script(): string {
    return join(this.folder, 'task.sh');
  }

  /** For sbatch's `--output`, where `%` is special. */
  get logPattern(): string {
    return join(this.folder.replaceAll('%', '%%'), '%a.log');
  }

  /** The results that the tasks have written since the last call. */
  async *harvest(): AsyncGenerator<Result> {
    for (const name of readdirSync(this.folder).filter((entry) => entry.endsWith('.jsonl'))) {
      const path = join(this.folder, name);
      const start = this.taken.get(name) ?? 0;
      if (statSync(path).size <= start) continue;
      const bytes = Buffer.concat(await createReadStream(path, { start }).toArray());
      const lines = bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
      const results: Result[] = [];
      try {
        resultsReader((result) => results.push(result)).push(lines);
        this.taken.set(name, start + lines.length);
      } catch (error) {
        // A network file system may show a line before its bytes. Should it stay damaged, its job runs again.
        if (!(error instanceof InputError)) throw error;
      }
      yield* results;
    }
  }

  lastLogLine(task: number): string {
    return lastLogLine(join(this.folder, `${task}.log`));
  }

  /** The name goes last, so that a kill on the way leaves a folder that the next batch knows as its own. */
  remove(): void {
    const others = readdirSync(this.folder).filter((name) => name !== NAME_FILE);
    for (const name of others) rmSync(join(this.folder, name), { force: true });
    rmSync(this.folder, { recursive: true, force: true });
  }
}

function folderOf(out: string): string {
  return resolve(`${out}.slurm`);
}
