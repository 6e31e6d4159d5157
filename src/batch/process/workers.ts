/**
 * The long-lived processes of `--reuse`. Each does one run at a time, and gives what `qbf solve --json` would have
 * given. Their program is src/cli/batch-worker.ts.
 */
import { fileURLToPath } from 'node:url';
import { enforce } from '../../work/drive.js';
import { CannotStart, type Ending, type Started, type Supervisor } from './supervisor.js';
import type { Usage } from './tree.js';
import { type Bounds, Watch } from './watch.js';

const PROGRAM = fileURLToPath(new URL('../../cli/batch-worker.js', import.meta.url));

export interface Order {
  readonly file: string;
  /** Arguments of `qbf solve` that name no file. */
  readonly words: readonly string[];
  readonly certificate?: string;
  readonly proof?: string;
  readonly timeout?: number;
  readonly memoryLimit: number;
}

export interface Reply extends Pick<Ending, 'exit' | 'output' | 'errors' | 'seconds'> {
  readonly usage: Usage;
  /** Of the process, since its start. */
  readonly totalCpuSeconds: number;
  /** Whether the process can take another order. */
  readonly isFit: boolean;
}

/** A worker's first message says that it is ready. */
export type Greeting = Pick<Reply, 'totalCpuSeconds'>;

interface Worker extends Started {
  totalCpuSeconds: number;
  isUsed: boolean;
  /** Called with each message, and with none at its end. */
  listener?: (message?: unknown) => void;
}

export class Workers {
  private readonly idle: Worker[] = [];

  constructor(private readonly supervisor: Supervisor) {}

  /** `reused` tells whether the process had done a run before. With `fresh`, it has not. */
  async run(order: Order, bounds: Bounds, fresh: boolean): Promise<Ending & { reused: boolean }> {
    // Never keep more processes than there are runs at a time.
    if (fresh) await dismiss(this.idle.pop());
    const worker = (fresh ? undefined : this.idle.pop()) ?? (await this.hire(bounds.signal));
    const reused = worker.isUsed;
    const watch = new Watch(worker.tree, bounds, this.supervisor.pauses, {
      cpuBefore: worker.totalCpuSeconds,
    });
    // If it cannot be sent, the process has ended, and that is heard.
    worker.child.send(order, () => {});
    const reply = await nextMessage<Reply>(worker);
    if (!reply) return { ...watch.finish(), ...(await worker.ended), output: '', reused };

    const { exit, output, errors, usage, seconds, totalCpuSeconds, isFit } = reply;
    const measures = watch.finish(usage, seconds);
    Object.assign(worker, { totalCpuSeconds, isUsed: true });
    if (isFit && !measures.exceeded) this.idle.push(worker);
    else await dismiss(worker);
    return { exit, output, errors, ...measures, reused };
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map(dismiss));
  }

  /** Starting up is not on the clock of any run. */
  private async hire(signal: AbortSignal): Promise<Worker> {
    const started = await this.supervisor.start(
      [process.execPath, PROGRAM],
      ['ignore', 'ignore', 'pipe', 'ipc'],
    );
    const worker: Worker = { ...started, totalCpuSeconds: 0, isUsed: false };
    worker.child.on('message', (message) => worker.listener?.(message)).on('exit', () => worker.listener?.());
    const poll = setInterval(() => signal.aborted && worker.tree.kill(), 100);
    const greeting = await nextMessage<Greeting>(worker).finally(() => clearInterval(poll));
    if (greeting) return Object.assign(worker, greeting);
    const { exit, errors } = await worker.ended;
    enforce({ signal });
    throw new CannotStart(
      `its worker ended with ${exit}: ${/^.*Error.*/m.exec(errors)?.[0] ?? errors.trim()}`,
    );
  }
}

/** Nothing if the process ends first. */
async function nextMessage<Message>(worker: Worker): Promise<Message | undefined> {
  if (hasEnded(worker)) return undefined;
  return new Promise((resolve) => (worker.listener = (message) => resolve(message as Message)));
}

function hasEnded({ child }: Worker): boolean {
  return (child.exitCode ?? child.signalCode) !== null;
}

async function dismiss(worker: Worker | undefined): Promise<void> {
  worker?.child.kill('SIGKILL');
  await worker?.ended;
}
