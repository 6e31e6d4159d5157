import type { CounterMoves } from './counter-moves.js';
import type { Settings } from './options.js';
import { SharedWork } from './shared.js';
import { Meter } from './task.js';

/**
 * What must come with the answer: nothing, the winning first move, the winner's whole strategy,
 * or a resolution proof. Whatever serves `strategy` or `proof` also gives the move.
 */
export type Goal = 'truth' | 'move' | 'strategy' | 'proof';

/** Counters for `--stats`, under keys such as `search.conflicts`. */
export type Stats = Record<string, number>;

/** What an engine or a pass is given beside the formula. */
export interface Context {
  readonly meter: Meter;
  readonly goal: Goal;
  readonly settings: Settings;
  readonly seed: number;
  /** Up to date at every pause, since a run may end at any of them. */
  readonly stats: Stats;
  /** One for all the engines that take turns on a thread. */
  readonly shared: SharedWork;
  /** A line of progress for `--verbose`. */
  log(line: string): void;
  /** Takes literals of the outermost block with which its player loses, whatever else the first move holds. */
  readonly onLosingMove?: (literals: readonly number[]) => void;
  /** The line to other workers, if they have the same variables. */
  readonly counterMoves?: CounterMoves;
}

export function createContext(given: Partial<Context> = {}): Context {
  return {
    meter: new Meter(),
    goal: 'truth',
    settings: {},
    seed: 0,
    stats: {},
    shared: new SharedWork(),
    log: () => {},
    ...given,
  };
}

export function count(stats: Stats, key: string, amount = 1): void {
  stats[key] = (stats[key] ?? 0) + amount;
}

/** Adds to a total what one of its sources has counted since its last report, and returns the new report. */
export function addProgress(total: Stats, before: Stats, now: Stats): Stats {
  for (const key in now) count(total, key, now[key] - (before[key] ?? 0));
  return now;
}
