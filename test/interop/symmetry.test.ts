import { expect, test } from 'vitest';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { Random } from '../../src/collections/random.js';
import { circuitAbstraction } from '../../src/engines/core/circuit-abstraction/circuit-abstraction.js';
import { restrict } from '../../src/formula/restrict.js';
import { depqbf } from '../support/depqbf.js';
import { runEngine } from '../support/engine-suite.js';
import { symmetricFormula } from '../support/symmetric-formulas.js';

test('breaking symmetries agrees with DepQBF on mid-sized formulas, and the moves win', () => {
  const broken = new Set();
  for (let seed = 0; seed < Number(process.env.QBF_SEEDS ?? 200); seed++) {
    const random = new Random(seed);
    const formula = symmetricFormula(random, random.between(2, 5), random.between(24, 48));
    const given = { goal: 'move', settings: { 'circuit-abstraction.opening': 0 }, stats: {} };
    const { truth, move } = runEngine(circuitAbstraction, formula, given, { slice: 5000 });
    expect(truth, `seed ${seed}`).toBe(depqbf(formula, 60));
    if (outerPlayerWins(formula, truth))
      expect(depqbf(restrict(formula, move), 60), `seed ${seed}`).toBe(truth);
    if (given.stats['circuit-abstraction.symmetries'] > 0) broken.add(`${formula.blocks[0].player} ${truth}`);
  }
  expect(broken.size).toBe(4);
});
