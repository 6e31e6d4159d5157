import { expect, test } from 'vitest';
import { checkDerivation } from '../../src/certificates/check-derivation.js';
import { Random } from '../../src/collections/random.js';
import { propagateOverGates } from '../../src/engines/papers/gates/engine.js';
import { fromExpression, parse } from '../../src/input/parse.js';
import { convert } from '../../src/transform/convert.js';
import { PRENEX_METHODS } from '../../src/transform/prenex-methods.js';
import { complete, Meter } from '../../src/work/task.js';
import { depqbf } from '../support/depqbf.js';
import { runEngine } from '../support/engine-suite.js';
import { randomExpression, truthOf } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';

test('DepQBF agrees with direct evaluation on prenexed formulas too large for brute force', () => {
  let compared = 0;
  for (let seed = 0; compared < 90; seed++) {
    const expression = randomExpression(new Random(seed), { size: 12 });
    const prenex = PRENEX_METHODS[compared % PRENEX_METHODS.length];
    const formula = fromExpression(expression, { prenex, encoding: seed % 2 ? 'tseitin' : 'polarity' });
    const { inputCount } = formula.circuit.gates;
    const answer = inputCount > 16 && inputCount < 32 ? depqbf(formula, 1) : undefined;
    if (answer === undefined) continue;
    expect(answer, `seed ${seed} under ${prenex}`).toBe(truthOf(expression));
    compared++;
  }
}, 120_000);

test('DepQBF agrees with the gates engine, and disagrees with the negation', () => {
  for (let seed = 0; seed < 40; seed++) {
    const formula = randomFormula(new Random(seed), 14, 18);
    const { truth, derivation } = runEngine(
      propagateOverGates,
      formula,
      { goal: 'proof' },
      { slice: 10_000 },
    );
    expect(truth, `seed ${seed}`).toBe(depqbf(formula));
    expect(complete(checkDerivation(formula, derivation, new Meter()))).toEqual({ valid: true });
    const negation = [...complete(convert(formula, { to: 'qdimacs', negate: true }, new Meter()))];
    expect(depqbf(parse(`${negation.join('\n')}\n`)), `negation of seed ${seed}`).toBe(!truth);
  }
}, 120_000);
