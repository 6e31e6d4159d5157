/** What the ending of a process says about its run. */
import type { Ending } from './process/supervisor.js';
import type { Result, Status } from './results.js';

export type Outcome = Pick<Result, 'answer' | 'status'> & Partial<Result>;

/** The part of `qbf solve --json` that a result keeps. */
interface Printed extends Pick<Result, 'answer' | 'message' | 'engine' | 'witness' | 'witnesses' | 'stats'> {
  readonly reason?: 'timeout' | 'memory' | 'gave-up' | 'interrupted';
  readonly formula?: Pick<Result, 'variables' | 'clauses' | 'blocks' | 'prefix'>;
}

const ANSWER_OF_EXIT: Readonly<Record<string, Result['answer']>> = { 10: 'true', 20: 'false', 30: 'unknown' };
const STATUS_OF_OUR_EXIT: Readonly<Record<string, Status>> = {
  2: 'unreadable',
  4: 'unreadable',
  5: 'invalid',
};
const OUT_OF_MEMORY = /out of memory|std::bad_alloc|could not allocate memory/;
/** By custom, a shell, `env`, `time` and the loader exit so when they cannot find or run a program. */
const NOT_STARTED = /^exit code 12[67]: |^exit code 1: .*: version `[^']+' not found \(required by /;
const MESSAGE_CHARACTERS = 300;

export function noAnswer(status: Status, message?: string): Outcome {
  return { answer: 'unknown', status, message };
}

/** Solvers such as DepQBF exit with 0 when they have no answer. */
export function outsideOutcome(ending: Ending): Outcome {
  const answer = ending.exit === 0 ? 'unknown' : ANSWER_OF_EXIT[ending.exit];
  if (!answer) return abnormalOutcome(ending);
  return answer === 'unknown' ? noAnswer('gave-up', describe(ending)) : { answer, status: 'solved' };
}

export function ourOutcome(ending: Ending, words: readonly string[]): Outcome {
  const status = STATUS_OF_OUR_EXIT[ending.exit];
  if (status) return noAnswer(status, lastLine(ending.errors));
  const printed = parsePrinted(ending.output);
  if (!printed || printed.answer !== ANSWER_OF_EXIT[ending.exit]) return abnormalOutcome(ending);
  const { answer, reason = 'gave-up', message, formula, engine, witness, witnesses, stats } = printed;
  const facts = {
    ...formula,
    engine: engine ?? undefined,
    stats: words.includes('--stats') ? stats : undefined,
  };
  if (answer === 'unknown')
    return { ...noAnswer(reason === 'interrupted' ? 'crashed' : reason, message), ...facts };
  const verified = words.includes('--verify') || undefined;
  return { answer, status: 'solved', verified, ...facts, witness: witness ?? undefined, witnesses };
}

/** Whether the machine lacks the solver, or a program or library that it needs. */
export function neverStarted({ status, message = '' }: Outcome): boolean {
  return status === 'crashed' && NOT_STARTED.test(message);
}

/** Holds every solver to the same limits, also one that ends before it can be killed. */
export function withinLimits(
  outcome: Outcome,
  { seconds, usage }: Ending,
  timeout: number,
  megabytes: number,
): Outcome {
  const isLarge = usage !== undefined && usage.megabytes > megabytes;
  if (outcome.status !== 'solved' || (seconds <= timeout && !isLarge)) return outcome;
  const message = `answered ${outcome.answer} past the limit`;
  return {
    ...outcome,
    ...noAnswer(isLarge ? 'memory' : 'timeout', message),
    verified: undefined,
    witness: undefined,
    witnesses: undefined,
  };
}

function abnormalOutcome(ending: Ending): Outcome {
  if (ending.exceeded) return noAnswer(ending.exceeded);
  return noAnswer(OUT_OF_MEMORY.test(ending.errors) ? 'memory' : 'crashed', describe(ending));
}

function parsePrinted(output: string): Printed | undefined {
  try {
    return JSON.parse(output);
  } catch {
    return undefined;
  }
}

function describe({ exit, errors }: Ending): string {
  const how = typeof exit === 'number' ? `exit code ${exit}` : `ended by ${exit}`;
  return [how, lastLine(errors)].filter(Boolean).join(': ');
}

/** Indented lines, such as those of a stack trace, are passed over. */
function lastLine(errors: string): string | undefined {
  const line = errors.split('\n').findLast((text) => /^\S/.test(text));
  return line?.trim().slice(0, MESSAGE_CHARACTERS);
}
