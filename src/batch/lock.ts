/**
 * A lock that holds between containers and between the machines of a shared file system, which have nothing in common
 * but files. It is a file that its holder rewrites every second. One that stays the same for long was left behind:
 * judging by change needs no agreement between clocks.
 */
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { enforce } from '../work/drive.js';
import { statisticsOf } from './process/tree.js';

const LOCK_VERSION = 1;
const MILLISECONDS_BETWEEN_BEATS = 1000;
const MILLISECONDS_BETWEEN_LOOKS = 100;
const SECONDS_OF_SILENCE = 10;

interface Holder {
  readonly version: number;
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  /** Processes with the same `realm` mean the same by a `pid`. */
  readonly realm?: string;
  /** Tells the process from a later one with its number. */
  readonly started?: number;
}

export interface Waiting {
  readonly signal?: AbortSignal;
  /** Comes when a holder elsewhere has missed its first beats. */
  readonly onSilence?: (holder: string, seconds: number) => void;
  readonly seconds?: number;
}

export class Lock {
  private readonly holder: Holder = {
    ...{ version: LOCK_VERSION, id: randomUUID(), host: hostname(), pid: process.pid },
    ...{ realm: ownRealm(), started: statisticsOf(process.pid)?.started },
  };
  private beats = 0;
  private lastBeat = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly path: string) {}

  /** Gives nothing once the lock is ours, or else a description of its holder. */
  async take(waiting: Waiting = {}): Promise<string | undefined> {
    const rival = await this.claim(this.path, waiting);
    if (rival !== undefined) return rival;
    this.lastBeat = Date.now();
    this.timer = setInterval(() => this.beat(), MILLISECONDS_BETWEEN_BEATS).unref();
    return undefined;
  }

  /** A holder that was suspended may have lost the lock, so it asks before each write. */
  isHeld(): boolean {
    return Math.abs(Date.now() - this.lastBeat) < 2 * MILLISECONDS_BETWEEN_BEATS || this.beat();
  }

  release(): void {
    clearInterval(this.timer);
    try {
      if (contentOf(this.path)?.includes(this.holder.id)) rmSync(this.path);
    } catch {
      // The next batch finds it abandoned.
    }
  }

  private async claim(path: string, waiting: Waiting): Promise<string | undefined> {
    for (;;) {
      if (this.create(path)) return undefined;
      const seen = contentOf(path);
      if (seen === undefined) continue;
      if (await isKept(path, seen, waiting)) return describe(contentOf(path) ?? seen);
      // Several may find it abandoned at once. Only the holder of a second lock may replace it.
      const heir = `${path}+`;
      const rival = await this.claim(heir, waiting);
      if (rival !== undefined) return rival;
      if (contentOf(path) === seen) return void renameSync(heir, path);
      rmSync(heir, { force: true });
    }
  }

  private create(path: string): boolean {
    try {
      writeFileSync(path, this.content(), { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    }
  }

  private beat(): boolean {
    try {
      // A lock that was merely removed, with other hidden files perhaps, is made again.
      const content = contentOf(this.path);
      if (content !== undefined && !content.includes(this.holder.id)) {
        this.lastBeat = 0;
        return false;
      }
      writeFileSync(this.path, this.content(), { flag: content === undefined ? 'wx' : 'r+' });
      this.lastBeat = Date.now();
    } catch {
      // Trouble with the disk is no sign of a rival, and the next write of a result reports it.
    }
    return true;
  }

  /** It never gets shorter, so it can be written over the last one. */
  private content(): string {
    return `${JSON.stringify({ ...this.holder, beat: this.beats++ })}\n`;
  }
}

/** Whether the holder lives, or has let go by itself. */
async function isKept(path: string, seen: string, waiting: Waiting): Promise<boolean> {
  const { seconds = SECONDS_OF_SILENCE, onSilence } = waiting;
  const isAlive = isAliveHere(holderIn(seen));
  if (isAlive !== undefined) return isAlive;
  for (let waited = 0; waited < 1000 * seconds; waited += MILLISECONDS_BETWEEN_LOOKS) {
    if (waited === 3 * MILLISECONDS_BETWEEN_BEATS) onSilence?.(describe(seen), seconds);
    await sleep(MILLISECONDS_BETWEEN_LOOKS);
    enforce(waiting);
    const content = contentOf(path);
    if (content !== seen) return content !== undefined;
  }
  return false;
}

/** Nothing where only waiting can tell. */
function isAliveHere({ realm, pid, started }: Partial<Holder>): boolean | undefined {
  if (realm === undefined || realm !== ownRealm() || !(pid! > 0)) return undefined;
  try {
    process.kill(pid!, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const statistics = statisticsOf(pid!);
  return statistics && statistics.started === started ? !statistics.isZombie : undefined;
}

function ownRealm(): string | undefined {
  if (process.platform !== 'linux') return hostname();
  try {
    // In a sandbox, /proc may show the processes outside.
    if (readlinkSync('/proc/self') !== String(process.pid)) return undefined;
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return `${hostname()} ${boot} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return undefined;
  }
}

/** Opening a file makes NFS ask the server, whereas its times may come from a cache. */
function contentOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESTALE'].includes((error as NodeJS.ErrnoException).code!)) return undefined;
    throw error;
  }
}

function holderIn(content: string): Partial<Holder> {
  try {
    const holder = JSON.parse(content);
    return holder.version === LOCK_VERSION ? holder : {};
  } catch {
    return {};
  }
}

function describe(content: string): string {
  const { pid, host } = holderIn(content);
  return pid ? `process ${pid} on ${host}`.replace(/\p{C}/gu, '?') : 'an unknown process';
}
