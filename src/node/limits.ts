import { totalmem } from 'node:os';
import { deadlineIn, type Limits } from '../work/drive.js';

const MEGABYTE = 2 ** 20;

/** What is left to the system when the user sets no memory limit. */
const SHARE_OF_MACHINE = 0.9;

export interface LimitOptions {
  /** Wall time in seconds. */
  readonly timeout?: number;
  /** Megabytes for the whole process. Default: what the machine or its cgroup can give. */
  readonly memoryLimit?: number;
  readonly signal?: AbortSignal;
}

export function memoryLimitBytes(megabytes: number | undefined): number {
  if (megabytes !== undefined) return megabytes * MEGABYTE;
  return SHARE_OF_MACHINE * Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Limits that count from now. */
export function startLimits({ timeout, memoryLimit, signal }: LimitOptions): Limits {
  const bytes = memoryLimitBytes(memoryLimit);
  return { deadline: deadlineIn(timeout), signal, outOfMemory: () => process.memoryUsage.rss() > bytes };
}
