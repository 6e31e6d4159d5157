/**
 * The folder through which a driver and its Slurm tasks talk, inside the work folder. It holds the name and cluster of
 * the jobs, the formula, the script, and for job N its ticket (N.json), its ending (N.end) and its log (N.log).
 * A task stops when its ticket is gone.
 */
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';
import type { Address } from '../batch/slurm/client.js';
import { joinWords } from '../batch/words.js';
import { writeOutput } from '../node/output.js';
import { packFormula, type SentFormula } from '../node/transfer.js';
import type { Run } from '../solver/parallel/attempt.js';
import type { Ending, Job } from '../solver/parallel/crew.js';
import type { Request } from '../solver/pipeline/request.js';
import type { Stats } from '../work/context.js';
import { jsonIn, type Parts } from './work-folder.js';

/** This path holds from the module and from the bundle alike. */
const TASK_PROGRAM = '../checkpoints/slurm-task.js';
const PREFIX = 'slurm-';
const ADDRESS = 'address.json';
export const BRIEFING = 'formula.bin';

export interface Briefing {
  readonly formula: SentFormula;
  readonly fingerprint: string;
  readonly request: Request;
  /** When the tasks of a killed driver give up, as `Date.now()` counts. */
  readonly endAt?: number;
  readonly memoryLimit?: number;
}

/** A verdict is not in here: the task keeps it among the finished parts. */
export interface Stub {
  readonly ending: Exclude<Ending, { kind: 'decided' }> | { readonly kind: 'decided' };
  readonly stats: Stats;
}

export class Tickets implements Address {
  clusters?: string;
  readonly folder: string;

  constructor(
    workFolder: string,
    private readonly id = randomUUID().slice(0, 13),
  ) {
    this.folder = join(workFolder, PREFIX + id);
  }

  /** What killed drivers have left. */
  static findAll(workFolder: string): Tickets[] {
    return readdirSync(workFolder)
      .filter((entry) => /^slurm-[\da-f-]{13}$/.test(entry))
      .map((entry) => {
        const tickets = new Tickets(workFolder, entry.slice(PREFIX.length));
        tickets.clusters = jsonIn(join(tickets.folder, ADDRESS))?.clusters as string | undefined;
        return tickets;
      });
  }

  get name(): string {
    return `qbf-${this.id}`;
  }

  get script(): string {
    return join(this.folder, 'task.sh');
  }

  fileOf(job: number, kind: 'json' | 'end' | 'log'): string {
    return join(this.folder, `${job}.${kind}`);
  }

  async create(
    { formula, request }: Run,
    parts: Parts,
    limits: Pick<Briefing, 'endAt' | 'memoryLimit'>,
  ): Promise<void> {
    const briefing: Briefing = {
      formula: packFormula(formula),
      fingerprint: parts.formula,
      request,
      ...limits,
    };
    const program = fileURLToPath(new URL(TASK_PROGRAM, import.meta.url));
    mkdirSync(this.folder);
    await writeOutput(join(this.folder, BRIEFING), [serialize(briefing)]);
    await writeOutput(this.script, [
      '#!/bin/sh',
      `exec ${joinWords([process.execPath, program, this.folder])} "$1"`,
    ]);
  }

  /** Notes where the jobs are, or before the first is submitted, where it may go. */
  async locate(clusters: string | undefined): Promise<void> {
    this.clusters = clusters;
    await writeOutput(join(this.folder, ADDRESS), [JSON.stringify({ clusters })]);
  }

  /** JSON has no infinity, so a lane without a budget has none written. */
  async issue(job: Job): Promise<void> {
    const json = JSON.stringify(job, (_, value) => (value === Infinity ? undefined : value));
    await writeOutput(this.fileOf(job.id, 'json'), [json]);
  }

  stubOf(job: number): Stub | undefined {
    return jsonIn(this.fileOf(job, 'end')) as Stub | undefined;
  }

  withdraw(job: number): void {
    for (const kind of ['json', 'end', 'log'] as const) rmSync(this.fileOf(job, kind), { force: true });
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
