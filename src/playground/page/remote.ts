/** The page's end of a Web Worker. */
import type { Call, Reply, Service } from '../messages.js';

/** The build puts the worker's script here. It needs no fetch, so it also starts from a page opened as a file. */
declare const WORKER_SCRIPT: string;

const SCRIPT_URL = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));

/** What the calls that are under way throw when the worker is ended. */
export class Cancelled extends Error {}

export class Remote {
  onProgress: (progress: string) => void = () => {};
  private worker?: Worker;
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  private calls = 0;

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  call<Method extends keyof Service>(
    method: Method,
    ...[argument]: Parameters<Service[Method]>
  ): Promise<Awaited<ReturnType<Service[Method]>>> {
    const call: Call = { id: ++this.calls, method, argument };
    (this.worker ??= this.start()).postMessage(call);
    return new Promise((resolve, reject) => this.waiting.set(call.id, { resolve, reject }));
  }

  /** Ends the work at once, and frees its memory. The next call starts a new worker, which knows no formula. */
  stop(reason: Error = new Cancelled()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private start(): Worker {
    const worker = new Worker(SCRIPT_URL);
    worker.onerror = ({ message }) => this.stop(new Error(message || 'the solver could not start'));
    worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if ('progress' in reply) return this.onProgress(reply.progress);
      const caller = this.waiting.get(reply.id)!;
      this.waiting.delete(reply.id);
      if ('failure' in reply) caller.reject(new Error(reply.failure));
      else caller.resolve(reply.result);
    };
    return worker;
  }
}
