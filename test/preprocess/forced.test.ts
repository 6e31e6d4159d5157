/** Each pass forced on, on formulas whose blocks drop out, with the move and the strategy checked. */
import { test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { parse } from '../../src/input/parse.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { gateRichFormula } from '../support/gate-rich-formulas.js';
import { behindPasses, NAMES, SCALE } from './support.js';

function expectEvidence(formula, passes, random, note = '') {
  for (const goal of ['move', 'strategy']) {
    const verdict = runEngine(behindPasses(passes, random), formula, { goal });
    expectSound(formula, verdict, goal, `${note} ${passes} ${goal}`);
  }
}

test.each(NAMES)('%s keeps the move and the strategy where blocks drop out', (name) => {
  for (let seed = 0; seed < 80 * SCALE; seed++) {
    const random = new Random(1000 * SCALE * NAMES.indexOf(name) + seed);
    const formula = gateRichFormula(random);
    const before = random.shuffle(NAMES.filter((other) => other !== name)).slice(0, random.below(3));
    expectEvidence(formula, [...before, name], random, `seed ${seed}`);
  }
});

test('a gate that is moved inwards may read a variable from beyond a block that is gone', () => {
  const formula = parse('p cnf 4 4\ne 1 2 0\na 3 0\ne 4 0\n4 1 0\n4 -2 0\n-4 -1 0\n-4 2 0\n');
  for (let seed = 0; seed < 10; seed++) expectEvidence(formula, ['gates-inward'], new Random(seed));
});
