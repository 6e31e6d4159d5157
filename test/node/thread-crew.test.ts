/** Workers start from the build, so this tests the compiled modules. */
import { expect, test } from 'vitest';
import { checkStrategy } from '../../dist/certificates/check-strategy.js';
import { parse } from '../../dist/index.js';
import { ThreadCrew } from '../../dist/node/thread-crew.js';
import { conduct } from '../../dist/solver/parallel/schedule.js';
import { Race } from '../../dist/solver/pipeline/race.js';
import { createRequest } from '../../dist/solver/pipeline/request.js';
import { createContext } from '../../dist/work/context.js';
import { complete, Meter } from '../../dist/work/task.js';
import { hardText } from '../support/hard.js';

/** With checkpoints, no thread of three gets a reserve lane. */
const CHECKPOINTS = { restore: () => [], keep: async () => {} };

/** The only lane drops out at once, so the answer must come from parts. */
async function byParts(limitsFor) {
  const formula = parse(hardText(120));
  const lines = [];
  const observer = createContext({ log: (line) => lines.push(line) });
  const race = new Race(formula, createRequest({ goal: 'strategy' }), observer, [
    { engine: 'naive', share: 1, budget: 1 },
  ]);
  const limits = limitsFor(observer.stats);
  const { truth, strategy } = await conduct(race, new ThreadCrew(race, 3, limits), limits, CHECKPOINTS);
  expect([truth, complete(checkStrategy(formula, strategy, new Meter()))]).toEqual([false, { valid: true }]);
  return { lines, stats: observer.stats };
}

test('threads with no lane left take parts, and their strategies are put together', async () => {
  expect((await byParts(() => ({}))).stats['parts.decided']).toBeGreaterThan(1);
});

test('a thread that drops out for memory gives its part back', async () => {
  let isFull = true;
  const { lines } = await byParts((stats) => ({
    outOfMemory: () => stats['parts.started'] >= 2 && isFull && !(isFull = false),
  }));
  expect(lines).toContain('the largest thread drops out: memory limit reached');
});
