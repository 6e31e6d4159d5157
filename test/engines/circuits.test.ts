import { describe, expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { Random } from '../../src/collections/random.js';
import { circuitAbstractionRow } from '../../src/engines/core/circuit-abstraction/row.js';
import { expansionRow } from '../../src/engines/core/expansion/row.js';
import { parse } from '../../src/input/parse.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { engineSuite, runEngine } from '../support/engine-suite.js';
import { guardedCircuit } from '../support/guarded-circuits.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';

const ROUNDS = 150;
const numbers = (first, count) => Array.from({ length: count }, (_, index) => first + index);

function refinements(engine, formula, settings = {}) {
  const stats = {};
  const { truth } = runEngine(engine, formula, { stats, settings }, { slice: 10_000 });
  return { truth, count: stats['expansion.refinements'] ?? stats['circuit-abstraction.refinements'] ?? 0 };
}

describe.each([expansionRow, circuitAbstractionRow])('$name', (row) => {
  engineSuite(row, { rounds: 400 });

  test.each([
    ['circuits', (random) => guardedCircuit(random, 3, 26)],
    ['clause forms', (random) => randomFormula(random, 15, 50)],
  ])('proves its answers on mid-sized %s', async (_, generate) => {
    const engine = await row.load();
    let trueCount = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = new Random(seed);
      const formula = generate(random);
      const given = { seed, goal: 'strategy', settings: randomSettings(random, row.options) };
      const { truth, strategy } = runEngine(engine, formula, given);
      expect(strategy.player, `seed ${seed}`).toBe(truth ? 0 : 1);
      expect(complete(checkStrategy(formula, strategy, new Meter())), `seed ${seed}`).toEqual({
        valid: true,
      });
      trueCount += +truth;
    }
    expect(Math.min(trueCount, ROUNDS - trueCount)).toBeGreaterThan(ROUNDS / 10);
  });

  test('needs no refinement for a universal variable that a premise defines', async () => {
    const text =
      'exists(a, b)\nforall(y)\noutput(g)\nf = xor(a, b)\nd = xor(y, f)\nh = xor(y, a)\ng = or(d, h)';
    expect(refinements(await row.load(), parse(Buffer.from(`#QCIR-G14\n${text}`)))).toEqual({
      truth: true,
      count: 0,
    });
  });
});

test.each([
  ['learning', { 'expansion.repair': 0 }, true],
  ['repairs', { 'expansion.learn': 0 }, true],
  ['neither', { 'expansion.repair': 0, 'expansion.learn': 0 }, false],
])('copying nine variables with %s', async (_, settings, isQuick) => {
  // The comparison lies under a parity, where no simplification may use it.
  const indices = numbers(1, 9);
  const list = (name) => indices.map((index) => name + index);
  const text = [
    `#QCIR-G14\nforall(${list('x')}, s)\nexists(${list('y')})\noutput(o)`,
    ...indices.map((index) => `d${index} = xor(x${index}, y${index})`),
    `differs = or(${list('d')})\no = xor(differs, s)`,
  ].join('\n');
  const { truth, count } = refinements(await expansionRow.load(), parse(Buffer.from(text)), settings);
  expect(truth).toBe(true);
  expect(count < 2 ** 7).toBe(isQuick);
});

test('expansion gives up on a prefix too deep for it', async () => {
  const lines = numbers(1, 200).map((variable) => `${variable % 2 ? 'exists' : 'forall'}(${variable})`);
  const gates = numbers(2, 199).map((i) => `g${i} = xor(${i === 2 ? 1 : `g${i - 1}`}, ${i})`);
  const twice = numbers(2, 199).map((i) => `h${i} = xor(${i === 2 ? 200 : `h${i - 1}`}, ${201 - i})`);
  const formula = parse(
    Buffer.from(['#QCIR-G14', ...lines, 'output(o)', ...gates, ...twice, 'o = xor(g200, h200)'].join('\n')),
  );
  const engine = await expansionRow.load();
  expect(() => complete(engine(formula, createContext()))).toThrow(/at most 128 blocks/);
});
