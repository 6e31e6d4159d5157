/** Starts programs without a shell, measures them, holds them to limits, and leaves nothing of them behind. */
import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileError } from '../../work/errors.js';
import { takeTimeReport, timePrefix } from './gnu-time.js';
import { Pauses } from './pauses.js';
import { MARK_VARIABLE, ProcessTree } from './tree.js';
import { type Bounds, type Measures, Watch } from './watch.js';

const REAPER = fileURLToPath(new URL('reaper.js', import.meta.url));
const KEPT_ERROR_CHARACTERS = 8192;
/** How long a process that escaped the kill may hold the pipes open. */
const MILLISECONDS_TO_DRAIN = 2000;
const APART = { detached: true, windowsHide: true };

/** The machine could not start a program. That says nothing about the solver, so it is never stored as a result. */
export class CannotStart extends FileError {}

export interface Ending extends Measures {
  /** The exit code, or the name of the signal that ended the program. */
  readonly exit: number | string;
  readonly output: string;
  /** The end of its error output. */
  readonly errors: string;
}

export interface Started {
  readonly child: ChildProcess;
  readonly tree: ProcessTree;
  /** Comes when the whole tree has gone, and all that it wrote is read. */
  readonly ended: Promise<Pick<Ending, 'exit' | 'errors'>>;
}

export class Supervisor {
  private readonly mark = randomUUID();
  /** Whoever needs this folder makes it. It is removed with the supervisor. */
  readonly scratchFolder = join(tmpdir(), `qbf-batch-${this.mark}`);
  readonly pauses = new Pauses();
  private prefix?: string[];
  private readonly environment = { ...process.env };
  private readonly reaper: ChildProcess;
  private startCount = 0;

  constructor() {
    const words = [REAPER, this.mark, this.scratchFolder];
    this.reaper = spawn(process.execPath, words, { ...APART, stdio: ['pipe', 'ignore', 'ignore'] });
    // The runs go on without it.
    this.reaper.on('error', () => {}).stdin?.on('error', () => {});
  }

  /** Runs a program to its end. */
  async run(command: readonly string[], bounds: Bounds, kind: 'pipe' | 'ignore'): Promise<Ending> {
    const prefix = (this.prefix ??= timePrefix());
    const isTimed = prefix.length > 0;
    const { child, tree, ended } = await this.start([...prefix, ...command], ['ignore', kind, 'pipe']);
    const watch = new Watch(tree, bounds, this.pauses, { eager: !isTimed });
    let output = '';
    child.stdout?.setEncoding('utf8').on('data', (text) => (output += text));
    child.prependListener('exit', () => watch.stop());
    // The pipe closes just before the process is reaped: the last moment to read its CPU time.
    if (!isTimed) child.stderr!.on('end', () => watch.sample());

    const ending = await ended;
    if (!isTimed) return { ...ending, ...watch.finish(), output };
    const { errors, usage, atMostSeconds } = takeTimeReport(ending.errors);
    // GNU time passes a signal on as a shell does.
    const signal = Object.entries(constants.signals).find(([, number]) => 128 + number === ending.exit);
    return { exit: signal?.[0] ?? ending.exit, errors, output, ...watch.finish(usage, atMostSeconds) };
  }

  /** The error output must be a pipe. */
  async start([program, ...words]: readonly string[], stdio: StdioOptions): Promise<Started> {
    const mark = `${this.mark}.${++this.startCount}.`;
    const tree = new ProcessTree(mark);
    const env = { ...this.environment, [MARK_VARIABLE]: mark };
    const child = spawn(program, words, { ...APART, env, stdio });
    if (child.pid === undefined) {
      const [error] = await once(child, 'error');
      throw new CannotStart(`${program}: ${error.code === 'ENOENT' ? 'not found' : error.code}`);
    }
    tree.leaders.add(child.pid);
    this.reaper.stdin?.write(`+${child.pid}\n`);
    const ended = endOf(child, tree).finally(() => this.reaper.stdin?.write(`-${child.pid}\n`));
    return { child, tree, ended };
  }

  close(): void {
    this.pauses.close();
    rmSync(this.scratchFolder, { recursive: true, force: true });
    this.reaper.kill('SIGKILL');
  }
}

async function endOf(child: ChildProcess, tree: ProcessTree): Started['ended'] {
  let errors = '';
  child
    .stderr!.setEncoding('utf8')
    .on('data', (text) => (errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS)));
  const closed = once(child, 'close');
  const [code, signal] = await once(child, 'exit');
  tree.kill();
  const timer = setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), MILLISECONDS_TO_DRAIN);
  await closed;
  clearTimeout(timer);
  return { exit: code ?? signal, errors };
}
