import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { Random } from '../../src/collections/random.js';
import { backdoor, backdoorApplies } from '../../src/engines/core/backdoor/backdoor.js';
import { backdoorRow } from '../../src/engines/core/backdoor/row.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { generated } from '../generators/support.js';
import { engineSuite, expectSound, runEngine } from '../support/engine-suite.js';

engineSuite(backdoorRow, { decides: 0.8 });

test.each(['horn', '2cnf'])('%s formulas need no backdoor', (base) => {
  let trueCount = 0;
  for (let seed = 0; seed < 2000; seed++) {
    const random = new Random(seed);
    const builder = new FormulaBuilder();
    const count = random.between(2, 9);
    for (let number = 1; number <= count; number++) builder.quantify(+random.chance(0.35), [number]);
    const variable = () => random.between(1, count);
    const signed = () => variable() * random.pick([1, -1]);
    for (let left = random.between(1, 1.5 * count); left > 0; left--) {
      const body = Array.from({ length: random.between(1, 2) }, () => -variable());
      builder.addClause(
        base === '2cnf' ? [signed(), signed()] : [random.chance(0.9) ? variable() : signed(), ...body],
      );
    }
    const formula = builder.build();
    const settings = { 'backdoor.class': base, 'backdoor.max-size': 0 };
    const goal = seed % 2 ? 'strategy' : 'truth';
    const verdict = runEngine(backdoor, formula, { settings, goal });
    expectSound(formula, verdict, goal, `seed ${seed}`);
    trueCount += verdict.truth;
  }
  expect(Math.min(trueCount, 2000 - trueCount)).toBeGreaterThan(300);
});

test.each([
  ['horn', true, 1],
  ['horn', false, 64],
  ['2cnf', true, 1],
  ['2cnf', false, 64],
])('a planted backdoor into %s, answer %s, takes %i leaves', (base, answer, leaves) => {
  const { formula } = generated('backdoor', { class: base, answer, size: 6, variables: 1000, blocks: 100 });
  const stats = {};
  expect(runEngine(backdoor, formula, { stats }).truth).toBe(answer);
  expect(stats).toEqual({ 'backdoor.size': 6, 'backdoor.leaves': leaves });
  const { strategy } = runEngine(backdoor, formula, { goal: 'strategy' });
  expect(complete(checkStrategy(formula, strategy, new Meter()))).toEqual({ valid: true });
  expect(complete(backdoorApplies(formula, createContext(), 1e8))).toBe(true);
  expect(complete(backdoorApplies(formula, createContext(), 1e5))).toBe(false);
});

test('an ordinary formula is declined within its first clauses', () => {
  const context = createContext();
  const { formula } = generated('random', { variables: 3000 });
  expect(complete(backdoorApplies(formula, context, 1e8))).toBe(false);
  expect(context.meter.ticks).toBeLessThan(1000);
  expect(runEngine(backdoor, formula)).toBeUndefined();
});
