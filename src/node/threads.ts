/** Runs teams of lanes in worker threads, and keeps the limits for them. No worker outlives the call. */
import type { Worker } from 'node:worker_threads';
import type { Decision, Lane } from '../solver/lane.js';
import { type Observer, Race } from '../solver/race.js';
import type { RaceInParallel } from '../solver/solve.js';
import { addProgress, type Stats } from '../work/context.js';
import { limitReached, type Limits, untilStopped } from '../work/drive.js';
import { Stopped } from '../work/errors.js';
import { receiveDecision, sendFormula } from './transfer.js';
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

/** Where there can be no workers, all lanes take turns on the calling thread. */
export const raceInWorkers: RaceInParallel = async (formula, request, teams, limits, observer) => {
  try {
    return await raceTeams(formula, request, affordable(teams), limits, observer);
  } catch (error) {
    if (!(error instanceof CannotStart)) throw error;
    observer.log(`going on with one thread: ${error.message}`);
    return new Race(formula, request, limits, observer).run(teams.flat());
  }
};

/** The same lanes, in no more teams than there can be workers. */
function affordable(teams: readonly (readonly Lane[])[]): Lane[][] {
  if (!OWN_PLACE.test(import.meta.url)) throw new CannotStart('the library was bundled without its worker');
  const count = Math.min(teams.length, roomForWorkers());
  if (count < 2) throw new CannotStart('ulimit -v leaves no room for more');
  return Array.from({ length: count }, (_, own) => teams.filter((_, index) => index % count === own).flat());
}

const raceTeams: RaceInParallel = async (formula, request, laneTeams, limits, observer) => {
  const sent = sendFormula(formula);
  const teams = laneTeams.map((lanes) => new Team({ formula: sent, request, lanes }, observer));
  const running = new Set(teams);
  const first = new Promise<Decision>((resolve, reject) => {
    for (const team of teams) {
      team.outcome.then(resolve, (error) => {
        running.delete(team);
        if (running.size === 0 || !(error instanceof Stopped)) reject(error);
        else void team.end();
      });
    }
  });
  try {
    return await untilStopped(first, sheddingLargest(limits, running, observer));
  } finally {
    await Promise.all(teams.map((team) => team.end()));
  }
};

/** The same limits, except that at the memory limit the largest team drops out alone, while another is left. */
function sheddingLargest(limits: Limits, running: ReadonlySet<Team>, { log }: Observer): Limits {
  let isShedding = false;
  const outOfMemory = (): boolean => {
    if (isShedding || !limits.outOfMemory?.()) return false;
    if (running.size < 2) return true;
    isShedding = true;
    log('the largest thread drops out: memory limit reached');
    const largest = [...running].reduce((a, b) => (b.bytes > a.bytes ? b : a));
    void largest.end().then(() => (isShedding = false));
    return false;
  };
  return { ...limits, outOfMemory };
}
