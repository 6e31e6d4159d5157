/** Starts programs without a shell, measures them, holds them to limits, and leaves nothing of them behind. */
import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileError } from '../../work/errors.js';
import { takeTimeReport, timePrefix } from './gnu-time.js';
import { MARK_VARIABLE, ProcessTree, type Usage } from './tree.js';

const REAPER = fileURLToPath(new URL('reaper.js', import.meta.url));
const KEPT_ERROR_CHARACTERS = 8192;
const MILLISECONDS_BETWEEN_SAMPLES = 100;
/** How long a process that escaped the kill may hold the pipes open. */
const MILLISECONDS_TO_DRAIN = 2000;

export interface Bounds {
  readonly seconds: number;
  readonly megabytes: number;
  readonly signal: AbortSignal;
}

export interface Ending {
  /** The exit code, or the name of the signal that ended the program. */
  readonly exit: number | string;
  /** The limit at which it was killed, if any. */
  readonly exceeded?: 'timeout' | 'memory';
  readonly seconds: number;
  readonly usage?: Usage;
  readonly output: string;
  /** The end of its error output. */
  readonly errors: string;
}

export class Supervisor {
  private readonly mark = randomUUID();
  /** Whoever needs this folder makes it. It is removed with the supervisor. */
  readonly scratchFolder = join(tmpdir(), `qbf-batch-${this.mark}`);
  private readonly prefix = timePrefix();
  private readonly environment = { ...process.env };
  private readonly reaper: ChildProcess;
  private runCount = 0;

  constructor() {
    const words = [REAPER, this.mark, this.scratchFolder];
    this.reaper = spawn(process.execPath, words, { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
    // The runs go on without it.
    this.reaper.on('error', () => {}).stdin?.on('error', () => {});
  }

  async run(command: readonly string[], bounds: Bounds, output: 'pipe' | 'ignore'): Promise<Ending> {
    const mark = `${this.mark}.${++this.runCount}.`;
    const tree = new ProcessTree(mark);
    const [program, ...words] = [...this.prefix, ...command];
    const env = { ...this.environment, [MARK_VARIABLE]: mark };
    const child = spawn(program, words, { env, detached: true, stdio: ['ignore', output, 'pipe'] });
    if (child.pid === undefined) {
      const [error] = await once(child, 'error');
      throw new FileError(`${command[0]}: cannot start: ${error.code}`);
    }
    tree.leaders.add(child.pid);
    this.reaper.stdin?.write(`+${child.pid}\n`);
    const isTimed = this.prefix.length > 0;
    const ending = await follow(child, tree, bounds, isTimed);
    this.reaper.stdin?.write(`-${child.pid}\n`);
    return isTimed ? withTimeReport(ending) : ending;
  }

  close(): void {
    rmSync(this.scratchFolder, { recursive: true, force: true });
    this.reaper.kill('SIGKILL');
  }
}

async function follow(
  child: ChildProcess,
  tree: ProcessTree,
  bounds: Bounds,
  isTimed: boolean,
): Promise<Ending> {
  const started = performance.now();
  let [output, errors] = ['', ''];
  let usage: Usage | undefined;
  let exceeded: Ending['exceeded'];
  let timer: NodeJS.Timeout;

  const sample = (): void => void (usage = higher(usage, tree.sample()));
  const checkLater = (): void => {
    const elapsed = performance.now() - started;
    // Where samples are the only measure, a short run needs them early.
    const pause = Math.min(isTimed ? Infinity : 1 + elapsed / 8, MILLISECONDS_BETWEEN_SAMPLES);
    timer = setTimeout(check, Math.max(1, Math.min(pause, 1000 * bounds.seconds - elapsed)));
  };
  const check = (): void => {
    sample();
    if (performance.now() - started >= 1000 * bounds.seconds) exceeded = 'timeout';
    else if (usage && usage.megabytes > bounds.megabytes) exceeded = 'memory';
    if (exceeded || bounds.signal.aborted) tree.kill();
    else checkLater();
  };
  checkLater();

  child.stdout?.setEncoding('utf8').on('data', (text) => (output += text));
  child
    .stderr!.setEncoding('utf8')
    .on('data', (text) => (errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS)));
  // The pipe closes just before the process is reaped: the last moment to read its CPU time.
  if (!isTimed) child.stderr!.on('end', sample);

  const closed = once(child, 'close');
  const [code, signal] = await once(child, 'exit');
  const seconds = (performance.now() - started) / 1000;
  clearTimeout(timer!);
  tree.kill();
  timer = setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), MILLISECONDS_TO_DRAIN);
  await closed;
  clearTimeout(timer);
  return { exit: code ?? signal, exceeded, seconds, usage, output, errors };
}

function withTimeReport(ending: Ending): Ending {
  const { errors, usage, atMostSeconds = Infinity } = takeTimeReport(ending.errors);
  // GNU time passes a signal on as a shell does.
  const signal = Object.entries(constants.signals).find(([, number]) => 128 + number === ending.exit);
  return {
    ...ending,
    exit: signal?.[0] ?? ending.exit,
    // This process may have been busy when the program ended.
    seconds: Math.min(ending.seconds, atMostSeconds),
    usage: higher(ending.usage, usage),
    errors,
  };
}

function higher(left: Usage | undefined, right: Usage | undefined): Usage | undefined {
  if (!left || !right) return left ?? right;
  return {
    cpuSeconds: Math.max(left.cpuSeconds, right.cpuSeconds),
    megabytes: Math.max(left.megabytes, right.megabytes),
  };
}
