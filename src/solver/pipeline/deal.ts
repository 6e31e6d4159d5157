/** Deals the lanes of a race to teams, one for each thread. */
import { type Lane, PREPROCESS } from './lane.js';

/** With fewer teams, the lanes behind the passes stay together, so that the passes run once. */
const LEAST_TEAMS_TO_PART = 5;

export interface Entry {
  readonly lane: Lane;
  readonly isBehindPasses: boolean;
  /** The part of a thread that it is expected to take. */
  readonly weight: number;
  /** The work that moving it would throw away. */
  readonly progress: number;
}

const sum = (entries: readonly Entry[], of: 'weight' | 'progress' = 'weight'): number =>
  entries.reduce((total, entry) => total + entry[of], 0);

/** At most so many teams of even weight. The first has come the furthest, and should stay where it is. */
export function deal<Own extends Entry>(entries: readonly Own[], count: number): Own[][] {
  const together = count < LEAST_TEAMS_TO_PART ? entries.filter((entry) => entry.isBehindPasses) : [];
  const hands = [together, ...entries.filter((entry) => !together.includes(entry)).map((entry) => [entry])];
  const teams = Array.from({ length: Math.min(count, entries.length) }, (): Own[] => []);
  for (const hand of hands.sort((a, b) => sum(b) - sum(a)))
    teams.reduce((best, team) => (sum(team) < sum(best) ? team : best)).push(...hand);
  return teams.filter((team) => team.length > 0).sort((a, b) => sum(b, 'progress') - sum(a, 'progress'));
}

/** The lanes with which a team starts anew. */
export function lanesOf(team: readonly Entry[]): Lane[] {
  const front = team.filter((entry) => !entry.isBehindPasses).map(({ lane }) => lane);
  const next = team.filter((entry) => entry.isBehindPasses).map(({ lane }) => lane);
  return next.length > 0 ? [...front, { engine: PREPROCESS, share: 1, next }] : front;
}
