/** Moves teams of a race's lanes to worker threads, and keeps the limits for them. No worker outlives the call. */
import type { Worker } from 'node:worker_threads';
import { simplify } from '../engines/shared/circuits/simplify.js';
import type { Decision } from '../solver/pipeline/lane.js';
import type { Observer, Race } from '../solver/pipeline/race.js';
import type { RaceInParallel } from '../solver/pipeline/decide.js';
import { addProgress, type Stats } from '../work/context.js';
import { limitReached, type Limits, untilStopped } from '../work/drive.js';
import { Stopped } from '../work/errors.js';
import { receiveDecision, sendFormula, sendRound } from './transfer.js';
import type { Assignment, Report } from './worker.js';
import { roomForWorkers, startWorker } from './workers.js';

/** Where this module lies in the package. In a program's bundle, a worker.js beside it would be somebody else's. */
const OWN_PLACE = /\/dist\/(node\/threads|bundle\/launch)\.js$/;

class CannotStart extends Error {}

class Team {
  /** The memory that it last reported. */
  bytes = 0;
  /** Its verdict, or why it has none. */
  readonly outcome: Promise<Decision>;
  private worker?: Worker;
  private reported: Stats = {};
  private fail!: (error: unknown) => void;

  constructor(
    assignment: Assignment,
    private readonly observer: Observer,
  ) {
    this.outcome = new Promise((resolve, reject) => {
      this.fail = reject;
      let hasStarted = false;
      try {
        this.worker = startWorker(new URL(import.meta.url.replace(/\w+\.js$/, 'worker.js')), assignment);
      } catch (error) {
        throw new CannotStart((error as Error).message);
      }
      this.worker.on('message', (report: Report) => {
        hasStarted = true;
        if (report.kind === 'decision') resolve(receiveDecision(report.decision));
        else if (report.kind === 'stopped') reject(new Stopped(report.reason, report.message));
        else if (report.kind === 'log') observer.log(report.line);
        else this.note(report.stats, report.bytes);
      });
      this.worker.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') reject(new Stopped('memory', 'out of memory'));
        else reject(hasStarted ? error : new CannotStart(error.message));
      });
    });
  }

  async end(): Promise<void> {
    await this.worker?.terminate();
    this.fail(limitReached('memory'));
  }

  private note(current: Stats, bytes: number): void {
    this.reported = addProgress(this.observer.stats, this.reported, current);
    this.bytes = bytes;
  }
}

/** The calling thread keeps its part of the lanes, and takes back those whose worker cannot start. */
export const raceInWorkers: RaceInParallel = async (race, limits) => {
  const { formula, request, observer } = race;
  const laneTeams = race.handOver(affordableWorkers(race));
  if (laneTeams.length === 0) return race.run(limits);
  const sent = {
    formula: sendFormula(formula),
    rounds: race.shared.peek(simplify, formula)?.map(sendRound),
    request,
  };
  const teams = laneTeams.map((lanes) => new Team({ ...sent, lanes }, observer));
  const running = new Set(teams);
  const over = new AbortController();
  const shedding = sheddingLargest(limits, running, observer);
  const ownLimits = { ...shedding, signal: over.signal };
  let home = race.run(ownLimits);
  const outcomes = teams.map((team, index) =>
    team.outcome.catch(async (error) => {
      running.delete(team);
      void team.end();
      if (!(error instanceof CannotStart)) throw error;
      observer.log(`going on with one thread fewer: ${error.message}`);
      race.enter(laneTeams[index]);
      // If the calling thread's own lanes have all dropped out, its race must be started again.
      return (home = home.catch(() => race.run(ownLimits)));
    }),
  );
  try {
    return await untilStopped(firstVerdict([home, ...outcomes]), shedding);
  } finally {
    over.abort();
    await Promise.allSettled([home, ...teams.map((team) => team.end())]);
  }
};

function affordableWorkers({ request, observer }: Race): number {
  const isBundled = !OWN_PLACE.test(import.meta.url);
  const count = isBundled ? 0 : Math.min(request.threads - 1, roomForWorkers());
  const cause = isBundled
    ? 'the library was bundled without its worker'
    : 'ulimit -v leaves no room for more';
  if (count === 0) observer.log(`going on with one thread: ${cause}`);
  return count;
}

/** It fails when the last has stopped, or at once on a fault. */
function firstVerdict(outcomes: readonly Promise<Decision>[]): Promise<Decision> {
  let open = outcomes.length;
  return new Promise((resolve, reject) => {
    for (const outcome of outcomes) {
      outcome.then(resolve, (error) => {
        if (--open === 0 || !(error instanceof Stopped)) reject(error);
      });
    }
  });
}

/** The same limits, except that at the memory limit the workers drop out first, the largest before the others. */
function sheddingLargest(limits: Limits, running: ReadonlySet<Team>, { log }: Observer): Limits {
  let isShedding = false;
  const outOfMemory = (): boolean => {
    if (isShedding || !limits.outOfMemory?.()) return false;
    if (running.size === 0) return true;
    isShedding = true;
    log('the largest thread drops out: memory limit reached');
    const largest = [...running].reduce((a, b) => (b.bytes > a.bytes ? b : a));
    void largest.end().then(() => (isShedding = false));
    return false;
  };
  return { ...limits, outOfMemory };
}
