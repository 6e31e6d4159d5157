/**
 * The program of a worker of `qbf batch --reuse`. It solves one file for each order, as `qbf solve --json` would.
 * The batch kills it if a step runs past a limit, so it needs no watchdog.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import type { Greeting, Order, Reply } from '../batch/process/workers.js';
import type { Formula } from '../formula/formula.js';
import { startLimits } from '../node/limits.js';
import { type Answer, answerOf, noAnswer } from '../solver/pipeline/answer.js';
import { asStop, limitReached, type Limits } from '../work/drive.js';
import { Stopped } from '../work/errors.js';
import { AnswerPrinter } from './answer-printer.js';
import { parseOptions } from './batch-options.js';
import { checkedWishes, decideAsAsked, type Flags } from './commands/solve.js';
import { tuneCompilerSoon } from './compiler-flags.js';
import { EXIT } from './exit-codes.js';
import { report } from './main.js';
import { loadFormula } from './shared-options.js';

const MEGABYTE = 2 ** 20;
/** A worker retires once earlier runs have left this much behind, or this share of the room under the limit. */
const MOST_LEFT_BEHIND = { megabytes: 400, share: 1 / 2 };

const parsedOptions = new Map<string, Flags>();
const megabytesAtStart = process.memoryUsage.rss() / MEGABYTE;
let isUsed = false;

async function serve(order: Order): Promise<Reply> {
  resetPeak();
  const [started, cpuBefore] = [performance.now(), cpuSeconds()];
  const seconds = (): number => (performance.now() - started) / 1000;
  let ending: Pick<Reply, 'exit' | 'output' | 'errors' | 'isFit'>;
  try {
    ending = await solve(order, seconds);
  } catch (error) {
    const [exit, errors] = capturing(process.stderr, () => report(error));
    ending = { exit, output: '', errors, isFit: false };
  }
  isUsed = true;
  const { now, peak } = megabytes();
  const room = Math.min(
    MOST_LEFT_BEHIND.megabytes,
    MOST_LEFT_BEHIND.share * (order.memoryLimit - megabytesAtStart),
  );
  const totalCpuSeconds = cpuSeconds();
  return {
    ...ending,
    isFit: ending.isFit && now - megabytesAtStart < room && peak <= order.memoryLimit,
    seconds: seconds(),
    usage: { cpuSeconds: totalCpuSeconds - cpuBefore, megabytes: peak },
    totalCpuSeconds,
  };
}

async function solve(
  order: Order,
  seconds: () => number,
): Promise<Pick<Reply, 'exit' | 'output' | 'errors' | 'isFit'>> {
  const { file, words, ...rest } = order;
  const flags: Flags = { ...optionsIn(words), ...rest, json: true };
  const wishes = checkedWishes(file, flags);
  const limits = limitsFor(order);
  const printer = new AnswerPrinter(flags);
  let formula: Formula | undefined;
  let answer: Answer;
  try {
    formula = await loadFormula(file, { ...flags, quiet: true }, limits);
    const decision = await decideAsAsked(formula, flags, wishes, limits, printer);
    answer = answerOf(formula, decision, wishes, printer.progress.stats, seconds());
  } catch (thrown) {
    const error = asStop(thrown);
    if (!(error instanceof Stopped)) throw error;
    answer = noAnswer(formula, error, printer.progress.stats, seconds());
  }
  const [, output] = capturing(process.stdout, () => printer.printAtOnce(answer));
  // Reading that was cut short may leave a file open, or a decompressor in the middle of its work.
  const isFit = formula !== undefined && answer.reason !== 'memory';
  return { exit: EXIT[answer.answer], output, errors: '', isFit };
}

function optionsIn(words: readonly string[]): Flags {
  const key = JSON.stringify(words);
  if (!parsedOptions.has(key)) parsedOptions.set(key, parseOptions([...words]));
  return parsedOptions.get(key)!;
}

/**
 * Near the memory limit a run drops some of its methods. In a used process that may be the fault of earlier runs, so
 * there it stops instead, and the batch repeats it in a new one.
 */
function limitsFor({ timeout, memoryLimit }: Order): Limits {
  const limits = startLimits({ timeout, memoryLimit });
  if (!isUsed) return limits;
  const crowded = new AbortController();
  const outOfMemory = (moreBytes?: number): boolean => {
    if (limits.outOfMemory?.(moreBytes)) crowded.abort(limitReached('memory'));
    return crowded.signal.aborted;
  };
  return { ...limits, outOfMemory, signal: crowded.signal };
}

/** The action's value, and the text that it would have written. */
function capturing<Value>(stream: NodeJS.WriteStream, action: () => Value): [Value, string] {
  const { write } = stream;
  let text = '';
  stream.write = (piece: string): boolean => Boolean((text += piece));
  try {
    return [action(), text];
  } finally {
    stream.write = write;
  }
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

let hasOwnPeak = process.platform === 'linux';

/** Linux lets a process start its peak memory anew. */
function resetPeak(): void {
  try {
    if (hasOwnPeak) writeFileSync('/proc/self/clear_refs', '5');
  } catch {
    hasOwnPeak = false;
  }
}

function megabytes(): { now: number; peak: number } {
  const status = hasOwnPeak ? readFileSync('/proc/self/status', 'utf8') : '';
  const field = (pattern: RegExp): number => Number(pattern.exec(status)?.[1]) / 1024;
  const now = field(/^VmRSS:\s*(\d+)/m) || process.memoryUsage.rss() / MEGABYTE;
  return { now, peak: field(/^VmHWM:\s*(\d+)/m) || now };
}

tuneCompilerSoon();
process.on('message', async (order: Order) => process.send!(await serve(order)));
process.on('disconnect', () => process.exit());
process.send!({ totalCpuSeconds: cpuSeconds() } satisfies Greeting);
