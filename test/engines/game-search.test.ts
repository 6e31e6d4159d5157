import { expect, test } from 'vitest';
import { IntVector } from '../../src/collections/int-vector.js';
import { Random } from '../../src/collections/random.js';
import { Positions, UNKNOWN } from '../../src/engines/core/bdd/game-search/positions.js';
import { FALSE } from '../../src/formula/literal.js';
import { boardGame } from '../support/board-games.js';
import { trial } from '../support/trials.js';
import { truthOf } from '../generators/support.js';

test.each([50, Infinity])('positions are recalled as sets, and never mixed up (capacity %d)', (capacity) => {
  const random = new Random(1);
  const positions = new Positions(24, capacity);
  const results = new Map();
  let hits = 0;
  for (let round = 0; round < 20_000; round++) {
    const members = Array.from({ length: random.between(1, 6) }, () => random.between(2, 23));
    const key = [...new Set(members)].sort().join();
    const edges = new IntVector();
    edges.pushAll([99, ...members]);
    const known = positions.lookUp(edges, 1);
    if (members.some((member) => members.includes(member ^ 1))) expect(known).toBe(FALSE);
    else if (known !== UNKNOWN) {
      expect(known).toBe(results.get(key));
      hits++;
    } else {
      if (capacity === Infinity) expect(results.has(key)).toBe(false);
      results.set(key, random.below(2));
      positions.add(edges.data, 1, edges.length, positions.hash, results.get(key));
    }
  }
  expect(hits).toBeGreaterThan(0);
});

test('the game search plays board games as brute force does', async () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const formula = boardGame(random, 2, random.between(2, 3));
    const wishes = { engine: 'bdd', set: { 'bdd.method': 'search' }, witness: true };
    const truth = truthOf(formula);
    expect(await trial(formula, wishes, truth), `seed ${seed}`).toBe(String(truth));
    outcomes.add(truth);
  }
  expect(outcomes.size).toBe(2);
});
