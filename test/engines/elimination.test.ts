import { expect, test } from 'vitest';
import { checkProof } from '../../src/certificates/check-proof.js';
import { VALID } from '../../src/certificates/judgement.js';
import { Random } from '../../src/collections/random.js';
import { elimination } from '../../src/engines/core/elimination/engine.js';
import { eliminationRow } from '../../src/engines/core/elimination/row.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { createContext } from '../../src/work/context.js';
import { GaveUp } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { engineSuite, runEngine } from '../support/engine-suite.js';
import { randomFormula } from '../support/random-formulas.js';

const ORDERS = ['cheapest', 'buckets'];

engineSuite(eliminationRow);

/** Each step flips a state bit or not; the players take turns, and whoever moves last wins. Its width is 2. */
function machine(steps) {
  const builder = new FormulaBuilder().exists(1);
  for (let step = 1; step <= steps; step++)
    builder.quantify(step % 2 ? 0 : 1, [2 * step]).exists(2 * step + 1);
  for (let move = 2; move <= 2 * steps; move += 2) {
    const [state, next] = [move - 1, move + 1];
    builder
      .clause(-state, -move, -next)
      .clause(state, move, -next)
      .clause(state, -move, next)
      .clause(-state, move, next);
  }
  return builder
    .clause(-1)
    .clause(2 * steps + 1)
    .build();
}

test.each(ORDERS)('proofs of true and false formulas check, in the order %s', (order) => {
  for (let seed = 0; seed < 400; seed++) {
    const formula = randomFormula(new Random(seed), 1, 16);
    const { truth, proof } = runEngine(elimination, formula, {
      goal: 'proof',
      settings: { 'elimination.order': order },
    });
    expect(proof.truth).toBe(truth);
    expect(complete(checkProof(formula, proof, new Meter())), `seed ${seed}`).toEqual(VALID);
  }
});

test.each(ORDERS)('a machine of width 2 takes linear work, in the order %s', (order) => {
  const ticksFor = (steps) => {
    const context = createContext({ goal: 'strategy', settings: { 'elimination.order': order } });
    expect(complete(elimination(machine(steps), context)).truth).toBe(steps % 2 === 1);
    return context.meter.ticks;
  };
  expect(ticksFor(2001)).toBeLessThan(11 * ticksFor(201));
  expect(ticksFor(2000)).toBeLessThan(11 * ticksFor(200));
});

test('a refutation keeps the bound that the width gives', () => {
  const formula = new FormulaBuilder()
    .forall(1)
    .exists(...Array.from({ length: 300 }, (_, index) => index + 2));
  for (let number = 1; number <= 300; number++)
    formula.clause(-number, number + 1).clause(number, -number - 1);
  const chain = formula.clause(301).build();
  const { proof } = runEngine(elimination, chain, {
    goal: 'proof',
    settings: { 'elimination.order': 'buckets' },
  });
  expect(proof.starts.length - 1).toBeGreaterThan(300);
  expect(proof.starts.length - 1).toBeLessThan(chain.clauseCount + 3 * chain.variableCount);
});

test('it gives up past its size limit', () => {
  const context = createContext({ settings: { 'elimination.literals': 1000 } });
  expect(() => complete(elimination(machine(1001), context))).toThrow(GaveUp);
});
