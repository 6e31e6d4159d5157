import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { Random } from '../../src/collections/random.js';
import { restrict } from '../../src/formula/restrict.js';
import { complete, Meter } from '../../src/work/task.js';
import { depqbf } from '../support/depqbf.js';
import { randomFormula } from '../support/random-formulas.js';
import { decideByParts } from '../support/splitting.js';

test('trees of parts agree with DepQBF on mid-sized formulas, and their evidence holds', async () => {
  const split = { true: 0, false: 0 };
  for (let seed = 0; seed < Number(process.env.QBF_SEEDS ?? 150); seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 20, 60);
    const goal = random.pick(['move', 'strategy']);
    const { decision, stats } = await decideByParts(formula, goal, random, { depth: 5 });
    const { truth, move, strategy } = decision;
    expect(truth, `seed ${seed}`).toBe(depqbf(formula, 60));
    if (goal === 'strategy')
      expect(complete(checkStrategy(formula, strategy, new Meter())), `seed ${seed}`).toEqual({
        valid: true,
      });
    else if (outerPlayerWins(formula, truth))
      expect(depqbf(restrict(formula, move), 60), `seed ${seed}`).toBe(truth);
    if (stats['parts.decided'] > 1) split[truth]++;
  }
  expect(Math.min(split.true, split.false)).toBeGreaterThan(5);
});
