import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { VALID } from '../../src/certificates/judgement.js';
import { Random } from '../../src/collections/random.js';
import { restrict } from '../../src/formula/restrict.js';
import { preprocess } from '../../src/preprocess/preprocess.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { passFormula, randomPasses } from '../preprocess/support.js';
import { depqbf } from '../support/depqbf.js';

test('mid-sized formulas keep the answer that DepQBF gives, and their lifted evidence holds', () => {
  let compared = 0;
  for (let seed = 0; seed < 200 * Number(process.env.QBF_FUZZ ?? 1); seed++) {
    const random = new Random(seed);
    const original = passFormula(random, 70, 20);
    const goal = random.pick(['truth', 'move', 'strategy']);
    const context = createContext({ goal, settings: { 'preprocess.effort': 1000 } });
    const { formula, verdict } = complete(preprocess(original, context, randomPasses(random)));
    const [expected, found] = [depqbf(original, 1), verdict?.truth ?? depqbf(formula, 1)];
    if (expected === undefined || found === undefined) continue;
    compared++;
    expect(found, `seed ${seed}`).toBe(expected);
    if (verdict?.move) expect(depqbf(restrict(original, verdict.move)), `seed ${seed}`).toBe(expected);
    if (verdict?.strategy)
      expect(complete(checkStrategy(original, verdict.strategy, new Meter())), `seed ${seed}`).toEqual(VALID);
  }
  expect(compared).toBeGreaterThan(150);
});
