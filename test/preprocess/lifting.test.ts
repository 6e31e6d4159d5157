/** The universal player's functions, found again after expansion and after reduction by resolution paths. */
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse } from '../../src/input/parse.js';
import { preprocess } from '../../src/preprocess/preprocess.js';
import { PASSES } from '../../src/preprocess/table.js';
import { generate } from '../../src/solver/library/generate.js';
import { decide } from '../../src/solver/pipeline/decide.js';
import { createContext } from '../../src/work/context.js';
import { complete } from '../../src/work/task.js';
import { isWinningStrategy } from '../support/brute-force.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { behindPasses, SCALE } from './support.js';

const member = async (family, size) => parse((await generate(family, { parameters: { size } })).text);

/** Each clause has an innermost existential, so reduction alone removes no universal. */
function layeredFormula(random) {
  const builder = new FormulaBuilder();
  const outer = random.between(3, 7);
  for (let variable = 1; variable <= outer; variable++)
    builder.quantify(variable === 1 ? 0 : variable === outer ? 1 : random.below(2), [variable]);
  builder.exists(outer + 1, outer + 2, outer + 3, outer + 4);
  const any = (first, last) => random.between(first, last) * random.pick([1, -1]);
  for (let left = random.between(6, 16); left > 0; left--) {
    const inner = Array.from({ length: random.pick([1, 1, 1, 2]) }, () => any(outer + 1, outer + 4));
    builder.addClause([any(1, outer), any(1, outer), ...inner]);
  }
  return builder.build();
}

test('every default pass keeps the strategy', () => {
  expect(PASSES.filter(({ isDefault, keeps }) => isDefault && keeps !== 'strategy')).toEqual([]);
});

test.each(['expansion', 'resolution-paths'])('a refutation is lifted through %s', (name) => {
  let lifted = 0;
  for (let seed = 0; seed < 400 * SCALE; seed++) {
    const random = new Random(seed);
    const formula = layeredFormula(random);
    const [stats, lines] = [{}, []];
    const passes = [
      name,
      ...(random.chance(0.5) ? ['gates-outward', 'elimination', 'blocked-literals'] : []),
    ];
    const given = { goal: 'strategy', stats, log: (line) => lines.push(line) };
    const verdict = runEngine(behindPasses(passes, random), formula, given);
    expectSound(formula, verdict, 'strategy', `seed ${seed}`);
    expect(lines.join()).not.toContain('start again');
    lifted += +(!verdict.truth && stats[`preprocess.${name}.changes`] > 0);
  }
  expect(lifted).toBeGreaterThan(40);
});

test('resolution paths alone refute equality, with a strategy', async () => {
  const formula = await member('equality', 4);
  const { verdict } = complete(
    preprocess(formula, createContext({ goal: 'strategy' }), ['resolution-paths', 'sat']),
  );
  expect([verdict.truth, isWinningStrategy(formula, verdict.strategy)]).toEqual([false, true]);
});

test('where a function is too hard to find, the passes start again without the step', async () => {
  const formula = await member('parity', 5);
  const run = (effort) => {
    const context = createContext({ goal: 'strategy', settings: { 'preprocess.lift-effort': effort } });
    return complete(preprocess(formula, context, ['expansion', 'sat']));
  };
  expect(isWinningStrategy(formula, run(1000).verdict.strategy)).toBe(true);
  expect(run(1).verdict).toBeUndefined();
  expect(run(1).formula.blocks).toHaveLength(3);
});

test('an engine whose refutation is too hard to lift solves again, and its certificate is valid', async () => {
  const lines = [];
  const formula = await member('equality', 4);
  const settings = { 'preprocess.lift-effort': 0 };
  const request = { engine: 'search', goal: 'strategy', passes: ['resolution-paths'], settings };
  const { truth, strategy } = await decide(formula, request, {}, { log: (line) => lines.push(line) });
  expect([truth, isWinningStrategy(formula, strategy)]).toEqual([false, true]);
  expect(lines.join()).toContain('start again');
});
