/** Forgets idle learned clauses and satisfied ones, and closes the gaps that they leave. */
import {
  BINARY,
  CURSOR,
  FIRST_CLAUSE,
  GARBAGE,
  GIVEN,
  GLUE,
  HEADER,
  LIVES,
  SIZE,
  VIVIFIED,
} from './clause-arena.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';

const SHARE_FORGOTTEN = 0.75;

/** Marks as garbage the worst of the learned clauses that have been idle, by glue and then size. */
export function forgetIdleClauses(propagator: Propagator): void {
  const { data, length } = propagator.arena;
  const idle: number[] = [];
  for (let clause = FIRST_CLAUSE; clause < length; clause += HEADER + data[clause + SIZE]) {
    if (data[clause + GLUE] <= GIVEN) continue;
    if ((data[clause + LIVES] & ~VIVIFIED) > 0) data[clause + LIVES]--;
    else if (!isReason(propagator, clause)) idle.push(clause);
  }
  idle.sort((a, b) => data[b + GLUE] - data[a + GLUE] || data[b + SIZE] - data[a + SIZE]);
  for (let i = 0; i < SHARE_FORGOTTEN * idle.length; i++) data[idle[i] + GLUE] = GARBAGE;
  propagator.meter.ticks += 20 * idle.length;
}

/** Marks as garbage the clauses that a fact satisfies. Only at level 0. */
export function forgetSatisfiedClauses({ arena, values, reasons, trail, assigned }: Propagator): void {
  const { data, length } = arena;
  for (let i = 0; i < assigned; i++) reasons[trail[i] >> 1] = NO_CLAUSE;
  for (let clause = FIRST_CLAUSE, end; clause < length; clause = end) {
    end = clause + HEADER + data[clause + SIZE];
    let at = clause + HEADER;
    while (at < end && values[data[at]] <= 0) at++;
    if (at < end) data[clause + GLUE] = GARBAGE;
  }
}

export function collectGarbage(propagator: Propagator, dropsBinaries = false): void {
  const { arena, reasons } = propagator;
  const { data, length } = arena;
  // For the while, a clause's cursor holds its new place.
  let free = FIRST_CLAUSE;
  for (let clause = FIRST_CLAUSE; clause < length; clause += HEADER + data[clause + SIZE]) {
    if (data[clause + GLUE] === GARBAGE) continue;
    data[clause + CURSOR] = free;
    if (isReason(propagator, clause)) reasons[data[clause + HEADER] >> 1] = free;
    free += HEADER + data[clause + SIZE];
  }
  for (let literal = 2; literal < 2 * propagator.variableCount + 2; literal++)
    forwardWatches(propagator, literal, dropsBinaries);
  for (let clause = FIRST_CLAUSE, end; clause < length; clause = end) {
    end = clause + HEADER + data[clause + SIZE];
    if (data[clause + GLUE] === GARBAGE) continue;
    const shift = clause - data[clause + CURSOR];
    data[clause + CURSOR] = HEADER + 2;
    if (shift > 0) for (let i = clause; i < end; i++) data[i - shift] = data[i];
  }
  arena.length = free;
  propagator.meter.ticks += length + 2 * propagator.variableCount;
}

/** Also moves the binary clauses to the front, since they give the cheapest conflicts and the best reasons. */
function forwardWatches(
  { watches, arena, values, levels }: Propagator,
  literal: number,
  dropsBinaries: boolean,
): void {
  const lists = watches.data;
  const start = watches.start[literal];
  const end = start + watches.size[literal];
  let binaryEnd = start;
  let write = start;
  for (let read = start; read < end; read += 2) {
    const blocker = lists[read];
    const clause = lists[read + 1];
    if (clause !== BINARY) {
      if (arena.data[clause + GLUE] === GARBAGE) continue;
      lists[write++] = blocker;
      lists[write++] = arena.data[clause + CURSOR];
    } else if (!dropsBinaries && (values[blocker] <= 0 || levels[blocker >> 1] > 0)) {
      lists[write++] = lists[binaryEnd];
      lists[write++] = lists[binaryEnd + 1];
      lists[binaryEnd++] = blocker;
      lists[binaryEnd++] = BINARY;
    }
  }
  watches.size[literal] = write - start;
}

function isReason({ arena, values, reasons }: Propagator, clause: number): boolean {
  const literal = arena.data[clause + HEADER];
  return values[literal] > 0 && reasons[literal >> 1] === clause;
}
