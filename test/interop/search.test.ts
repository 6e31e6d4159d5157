import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { depqbf } from '../support/depqbf.js';
import { randomFormula } from '../support/random-formulas.js';
import { randomWishes, trial } from '../support/trials.js';

test.each(['search', 'auto'])('%s agrees with DepQBF on mid-sized formulas', async (engine) => {
  const outcomes = { true: 0, false: 0, undecided: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 10, 120);
    const outcome = await trial(formula, randomWishes(random, engine), depqbf(formula, 60), 0.5);
    expect(outcome, `seed ${seed}`).toBeTypeOf('string');
    outcomes[outcome]++;
  }
  expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(20);
});
