import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { expansion } from '../../src/engines/core/expansion/expansion.js';
import { OPTIONS } from '../../src/engines/core/expansion/options.js';
import { literalOf } from '../../src/formula/literal.js';
import { conduct } from '../../src/solver/parallel/schedule.js';
import { VirtualCrew } from '../../src/solver/parallel/virtual-crew.js';
import { Race } from '../../src/solver/pipeline/race.js';
import { createRequest } from '../../src/solver/pipeline/request.js';
import { reservesFor } from '../../src/solver/portfolio/reserves.js';
import { thinOut } from '../../src/solver/portfolio/thinning.js';
import { createContext } from '../../src/work/context.js';
import { CounterMoves } from '../../src/work/counter-moves.js';
import { parse } from '../../src/portable.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';

const PLAIN = { 'expansion.bargain': 0, 'expansion.learn': 0, 'expansion.repair': 0 };

/** False if the size is no multiple of 3: each first move loses to just one reply, which no gate spells out. */
function guessingGame(size) {
  const each = (make) => Array.from({ length: size }, (_, index) => make(index));
  const differs = each((i) => `(x${i} ^ y${i} ^ y${(i + 1) % size} ^ y${(i + 2) % size})`);
  return parse(`exists ${each((i) => `x${i}`)}. forall ${each((i) => `y${i}`)}. ${differs.join(' | ')}`);
}

test('no move that expansion hears of, true or invented, changes its answer or spoils its evidence', () => {
  const stats = {};
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 6, 13);
    const counterMoves = new CounterMoves();
    const invent = () =>
      Array.from({ length: formula.variableCount }, (_, index) =>
        literalOf(index + 1, random.chance(0.5)),
      ).filter(() => random.chance(0.9));
    counterMoves.hear(invent());
    counterMoves.tell = (move) => counterMoves.hear(random.chance(0.5) ? move : invent());
    const goal = random.pick(['truth', 'move', 'strategy']);
    const settings = randomSettings(random, OPTIONS);
    const verdict = runEngine(expansion, formula, { goal, seed, settings, counterMoves, stats });
    expectSound(formula, verdict, goal, `seed ${seed}`);
  }
  expect(stats['expansion.borrowed']).toBeGreaterThan(50);
});

test('the counter-moves of one run spare another its refinements', () => {
  const formula = guessingGame(4);
  const counterMoves = new CounterMoves();
  const refinements = (given) => {
    const stats = {};
    expect(runEngine(expansion, formula, { settings: PLAIN, stats, ...given }).truth).toBe(false);
    return stats['expansion.refinements'] ?? 0;
  };
  const teller = Object.assign(new CounterMoves(), { tell: (move) => counterMoves.hear(move) });
  expect(refinements({ counterMoves: teller })).toBe(16);
  expect(refinements({ counterMoves, seed: 1 })).toBe(0);
});

test('the scheduler passes counter-moves from worker to worker', async () => {
  const observer = createContext();
  const lanes = [0, 1].map((seed) => ({ engine: 'expansion', share: 1, seed }));
  const race = new Race(guessingGame(11), createRequest({ settings: PLAIN }), observer, lanes);
  expect((await conduct(race, new VirtualCrew(race, 2), {})).truth).toBe(false);
  expect(observer.stats['expansion.borrowed']).toBeGreaterThan(0);
});

test('reserve lanes all differ, heed the request, and each decides rightly by itself', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 6, 12);
    const goal = random.pick(['truth', 'move', 'strategy']);
    const request = createRequest({ goal, preprocess: seed % 2 === 0 });
    const lanes = reservesFor(formula, request, 11);
    expect(new Set(lanes.map((lane) => JSON.stringify(lane))).size).toBe(11);
    expect(lanes.some(({ next }) => next)).toBe(request.preprocess);
    for (const lane of lanes)
      expectSound(formula, await new Race(formula, request, createContext(), [lane]).run({}), goal);
  }
});

test('on a large formula two engines and the passes stay, and every other lane comes back later', () => {
  const shares = [
    ['expansion', 3],
    ['expansion', 2],
    ['circuit-abstraction', 1],
    ['search', 0.5],
    ['preprocess', 1],
  ];
  const lanes = shares.map(([engine, share]) => ({ engine, share, wait: 0 }));
  expect(thinOut(lanes, { literals: { length: 1000 } })).toBe(lanes);
  const thinned = thinOut(lanes, { literals: { length: 2e6 } });
  const lasting = thinned.filter(({ budget }) => budget === undefined);
  expect(lasting.map(({ engine, share }) => [engine, share])).toEqual(shares);
  const soon = lasting.filter(({ wait, share }) => wait / share < 1e8);
  expect(soon.map(({ engine }) => engine)).toEqual(['expansion', 'circuit-abstraction', 'preprocess']);
});
