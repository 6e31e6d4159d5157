/** The entry of a worker thread: races its team of lanes. Its supervisor keeps the limits, and ends it. */
import { parentPort, workerData } from 'node:worker_threads';
import { simplify } from '../engines/shared/circuits/simplify.js';
import type { Lane } from '../solver/pipeline/lane.js';
import { Race } from '../solver/pipeline/race.js';
import type { Request } from '../solver/pipeline/request.js';
import type { Stats } from '../work/context.js';
import { asStop } from '../work/drive.js';
import { Stopped, type StopReason } from '../work/errors.js';
import {
  receiveFormula,
  receiveRound,
  sendDecision,
  type SentDecision,
  type SentFormula,
  type SentRound,
} from './transfer.js';

const MILLISECONDS_BETWEEN_REPORTS = 100;

export interface Assignment {
  readonly formula: SentFormula;
  /** Its simplified circuit, if that has been worked out. */
  readonly rounds?: readonly SentRound[];
  readonly request: Request;
  readonly lanes: readonly Lane[];
}

export type Report =
  | { readonly kind: 'log'; readonly line: string }
  | { readonly kind: 'progress'; readonly stats: Stats; readonly bytes: number }
  | { readonly kind: 'decision'; readonly decision: SentDecision }
  | { readonly kind: 'stopped'; readonly reason: StopReason; readonly message: string };

const { formula, rounds, request, lanes }: Assignment = workerData;
const stats: Stats = {};

function post(report: Report): void {
  parentPort!.postMessage(report);
}

function postProgress(): void {
  const { heapTotal, arrayBuffers } = process.memoryUsage();
  post({ kind: 'progress', stats, bytes: heapTotal + arrayBuffers });
}

async function race(): Promise<void> {
  const log = (line: string): void => post({ kind: 'log', line });
  try {
    const own = new Race(receiveFormula(formula), request, { stats, log }, lanes);
    if (rounds) own.shared.supply(simplify, own.formula, rounds.map(receiveRound));
    const decision = await own.run({});
    postProgress();
    post({ kind: 'decision', decision: sendDecision(decision) });
  } catch (thrown) {
    const error = asStop(thrown);
    if (!(error instanceof Stopped)) throw error;
    post({ kind: 'stopped', reason: error.reason, message: error.message });
  }
}

setInterval(postProgress, MILLISECONDS_BETWEEN_REPORTS);
void race();
