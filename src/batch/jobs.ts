/** A job is one contestant on one instance. Jobs are plain data, so that they can be sent to another machine. */
import { dirname, resolve } from 'node:path';
import { NameIndex } from '../collections/name-index.js';
import type { Contestant } from './contestants.js';
import type { Instance } from './instances.js';
import type { Status } from './results.js';

export interface Job {
  readonly instance: Instance;
  readonly contestant: Contestant;
  /** Its place in the batch. */
  readonly order: number;
}

/** Lists the contestants of one instance next to each other, so that all meet the same load on the machine. */
export async function planJobs(
  instances: readonly Instance[],
  contestantsIn: (folder: string) => Promise<Contestant[]>,
): Promise<Job[]> {
  const lineUps = new Map<string, Contestant[]>();
  const jobs: Job[] = [];
  for (const instance of instances) {
    const folder = dirname(instance.file);
    if (!lineUps.has(folder)) lineUps.set(folder, await contestantsIn(folder));
    for (const contestant of lineUps.get(folder)!) jobs.push({ instance, contestant, order: jobs.length });
  }
  return jobs;
}

/** The same for a job and its result, however the path is spelt. */
export function runKey(file: string, label: string): string {
  return `${resolve(file)}\0${label}`;
}

/** Finds the place of a job by its `runKey`. The keys are not kept, since they would take more room than the jobs. */
export function jobFinder(jobs: readonly Job[]): (key: string) => number | undefined {
  const keys = new NameIndex((index) =>
    runKey(jobs[index - 1].instance.file, jobs[index - 1].contestant.label),
  );
  for (let index = 1; index <= jobs.length; index++) keys.add(index);
  return (key) => {
    const index = keys.find(key);
    return index === 0 ? undefined : index - 1;
  };
}

/**
 * Deals the jobs out like cards, into at most `count` hands. The jobs of an instance stay together, so that a hand
 * shows disagreements; giving up on a family needs the whole family in one hand.
 */
export function deal(jobs: readonly Job[], count: number, wholeFamilies: boolean): Job[][] {
  const hands: Job[][] = [];
  const places = new Map<string, number>();
  for (const job of jobs) {
    const unit = wholeFamilies ? dirname(job.instance.name) : job.instance.name;
    if (!places.has(unit)) places.set(unit, places.size % count);
    (hands[places.get(unit)!] ??= []).push(job);
  }
  return hands;
}

/** Where each contestant first failed in each family. */
export class Failures {
  private readonly first = new Map<string, Job>();

  note(job: Job, status: Status): void {
    // A damaged file says nothing about how hard the next one is.
    if (['solved', 'skipped', 'unreadable'].includes(status) || this.before(job)) return;
    this.first.set(familyKey(job), job);
  }

  before(job: Job): Job | undefined {
    const failure = this.first.get(familyKey(job));
    return failure && failure.order < job.order ? failure : undefined;
  }
}

function familyKey({ instance, contestant }: Job): string {
  return `${dirname(instance.name)}\0${contestant.label}`;
}
