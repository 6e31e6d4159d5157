/** Formulas large enough, and node budgets small enough, for collection and sifting to happen in mid-run. */
import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { VALID } from '../../src/certificates/judgement.js';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { Random } from '../../src/collections/random.js';
import { bddRow } from '../../src/engines/core/bdd/row.js';
import { inductiveRow } from '../../src/engines/papers/inductive/row.js';
import { skolemRow } from '../../src/engines/papers/skolem/row.js';
import { zddResolutionRow } from '../../src/engines/papers/zdd-resolution/row.js';
import { zddSearchRow } from '../../src/engines/papers/zdd-search/row.js';
import { restrict } from '../../src/formula/restrict.js';
import { complete, Meter } from '../../src/work/task.js';
import { depqbf } from '../support/depqbf.js';
import { runEngine } from '../support/engine-suite.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';

const ROUNDS = 80;
const cases = Array.from({ length: ROUNDS }, (_, seed) => {
  const formula = randomFormula(new Random(seed), 18, 36);
  return { seed, formula, truth: depqbf(formula) };
});

test.each([bddRow, zddResolutionRow, zddSearchRow, skolemRow, inductiveRow])(
  '$name agrees with DepQBF',
  async (row) => {
    const engine = await row.load();
    let decided = 0;
    for (const { seed, formula, truth } of cases) {
      const random = new Random(seed + ROUNDS);
      const goal = random.pick(['truth', ...row.gives]);
      const settings = {
        ...randomSettings(random, row.options),
        [row.options.nodes.key]: random.between(800, 6000),
      };
      const verdict = runEngine(engine, formula, { goal, settings }, { slice: 20_000, ticks: 3e6 });
      if (verdict === undefined) continue;
      decided++;
      expect(verdict.truth, `seed ${seed}`).toBe(truth);
      if (goal === 'strategy')
        expect(complete(checkStrategy(formula, verdict.strategy, new Meter()))).toEqual(VALID);
      if (goal === 'move' && outerPlayerWins(formula, truth)) {
        expect(depqbf(restrict(formula, verdict.move)), `move, seed ${seed}`).toBe(truth);
      }
    }
    expect(decided).toBeGreaterThan(ROUNDS / 3);
  },
);
