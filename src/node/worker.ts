/** The entry of a worker thread: does one job after another. Its crew keeps the limits, and ends it. */
import { parentPort, workerData } from 'node:worker_threads';
import { simplify } from '../engines/shared/circuits/simplify.js';
import { Attempt, type Run } from '../solver/parallel/attempt.js';
import type { Job, Report } from '../solver/parallel/crew.js';
import type { Request } from '../solver/pipeline/request.js';
import type { Stats } from '../work/context.js';
import type { CounterMove } from '../work/counter-moves.js';
import {
  receiveFormula,
  receiveRound,
  sendReport,
  type SentFormula,
  type SentReport,
  type SentRound,
} from './transfer.js';

const MILLISECONDS_BETWEEN_REPORTS = 100;

export interface Briefing {
  readonly formula: SentFormula;
  readonly request: Request;
}

export type Order =
  /** With the whole formula's simplified circuit, if that has been worked out. */
  { readonly job: Job; readonly rounds?: readonly SentRound[] } | { readonly move: CounterMove } | 'cancel';

export type Message =
  | { readonly kind: 'log'; readonly line: string }
  | { readonly kind: 'progress'; readonly stats: Stats; readonly bytes: number }
  | SentReport;

const briefing: Briefing = workerData;
const run: Run = {
  formula: receiveFormula(briefing.formula),
  request: briefing.request,
  observer: { stats: {}, log: (line) => post({ kind: 'log', line }) },
};
let cancelling = new AbortController();
let attempt: Attempt | undefined;

function post(message: Message): void {
  parentPort!.postMessage(message);
}

function postProgress(): void {
  const { heapTotal, arrayBuffers } = process.memoryUsage();
  post({ kind: 'progress', stats: run.observer.stats, bytes: heapTotal + arrayBuffers });
}

async function obey(order: Order): Promise<void> {
  if (order === 'cancel') return cancelling.abort();
  if ('move' in order) return attempt?.race?.counterMoves.hear(order.move);
  const { job, rounds } = order;
  const report = (content: Report): void => post(sendReport(content));
  cancelling = new AbortController();
  attempt = new Attempt(run, job, (news) => report({ ...news, job: job.id }));
  if (rounds) attempt.race?.shared.supply(simplify, run.formula, rounds.map(receiveRound));
  const ending = await attempt.finish({ signal: cancelling.signal });
  attempt = undefined;
  postProgress();
  report({ ...ending, job: job.id });
}

setInterval(postProgress, MILLISECONDS_BETWEEN_REPORTS);
parentPort!.on('message', obey);
