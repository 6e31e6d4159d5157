/** Mid-sized forall-exists formulas, on which learning has room to go wrong, against DepQBF. */
import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { Random } from '../../src/collections/random.js';
import { determinization } from '../../src/engines/core/determinization/determinization.js';
import { OPTIONS } from '../../src/engines/core/determinization/options.js';
import { complete, Meter } from '../../src/work/task.js';
import { depqbf } from '../support/depqbf.js';
import { runEngine } from '../support/engine-suite.js';
import { randomSettings } from '../support/random-formulas.js';
import { denseTwoBlocks, randomTwoBlocks } from '../support/two-blocks.js';

test('determinization agrees with DepQBF, and its strategies win', () => {
  const answers = { true: 0, false: 0 };
  const stats = {};
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const formula = random.chance(0.5)
      ? randomTwoBlocks(random, 25, 120)
      : denseTwoBlocks(random, random.between(4, 10), random.between(12, 30));
    const given = { seed, stats, goal: 'strategy', settings: randomSettings(random, OPTIONS) };
    const verdict = runEngine(determinization, formula, given, { slice: 500, ticks: 5_000_000 });
    const truth = depqbf(formula);
    if (!verdict || truth === undefined) continue;
    expect(verdict.truth, `seed ${seed}`).toBe(truth);
    expect(complete(checkStrategy(formula, verdict.strategy, new Meter())).valid, `seed ${seed}`).toBe(true);
    answers[truth]++;
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(20);
  expect(stats['determinization.conflicts']).toBeGreaterThan(1000);
  expect(stats['determinization.cases']).toBeGreaterThan(100);
});
