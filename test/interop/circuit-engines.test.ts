import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { circuitAbstractionRow } from '../../src/engines/core/circuit-abstraction/row.js';
import { expansionRow } from '../../src/engines/core/expansion/row.js';
import { depqbf } from '../support/depqbf.js';
import { runEngine } from '../support/engine-suite.js';
import { guardedCircuit } from '../support/guarded-circuits.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';

test('the engines over circuits agree with DepQBF on mid-sized formulas', async () => {
  for (let seed = 0; seed < 80; seed++) {
    const random = new Random(seed);
    const formula =
      seed % 2 ? randomFormula(random, 30, 80) : { ...guardedCircuit(random, 8, 20), circuit: undefined };
    const expected = depqbf(formula);
    for (const row of [expansionRow, circuitAbstractionRow]) {
      const given = { seed, settings: randomSettings(random, row.options) };
      const { truth } = runEngine(await row.load(), formula, given, { slice: 1000 });
      expect(truth, `${row.name}, seed ${seed}`).toBe(expected);
    }
  }
});
