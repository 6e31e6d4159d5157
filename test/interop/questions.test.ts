/** The best move, the core and the condition of formulas too large for brute force, judged by DepQBF. */
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { valueOf } from '../../src/formula/circuit.js';
import { restrict } from '../../src/formula/restrict.js';
import { parse } from '../../src/portable.js';
import { core, eliminate, minimize } from '../../src/solver/library/questions.js';
import { randomTuning, upTo } from '../questions/support.js';
import { depqbf } from '../support/depqbf.js';
import { randomFormula } from '../support/random-formulas.js';

const SEEDS = Number(process.env.SEEDS ?? 15);

function* trials() {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    yield { random, seed, formula: randomFormula(random, 25, 50) };
  }
}

test('no choice of the weighed variables wins for less', async () => {
  for (const { random, seed, formula } of trials()) {
    const { player, last } = formula.blocks[0];
    const weights = upTo(Math.min(last, 3)).map(() => random.between(-5, 9));
    const terms = weights.map((weight, at) => [weight, formula.numbers[at + 1]] as const);
    const costs = upTo(2 ** weights.length).flatMap((bits) => {
      const played = weights.map((_, at) => 2 * at + 2 + ((bits >> at) & 1));
      const cost = weights.reduce((sum, weight, at) => sum + (played[at] & 1 ? 0 : weight), 0);
      return depqbf(restrict(formula, played)) === (player === 0) ? [cost] : [];
    });
    const { cost = Infinity } = await minimize(formula, terms, randomTuning(random));
    expect(cost, `seed ${seed}`).toBe(Math.min(...costs));
  }
});

test('a minimal core is false, and true without any one clause', async () => {
  for (const { random, seed, formula } of trials()) {
    const { truth, text } = await core(formula, {
      ...randomTuning(random),
      preprocess: false,
      minimal: true,
    });
    expect(truth, `seed ${seed}`).toBe(depqbf(formula));
    if (truth) continue;
    expect(depqbf(parse(text)), `seed ${seed}`).toBe(false);
    const lines = text.trim().split('\n');
    for (let at = 1 + formula.blocks.length; at < lines.length; at++)
      expect(depqbf(parse(lines.toSpliced(at, 1).join('\n'), { ignoreHeader: true })), `seed ${seed}`).toBe(
        true,
      );
  }
});

test('the condition holds where the formula does', async () => {
  for (const { random, seed, formula } of trials()) {
    const freeCount = Math.min(formula.blocks[0].last, 6);
    const { text } = await eliminate({ ...formula, freeCount }, { ...randomTuning(random), to: 'qcir' });
    const { gates, output } = parse(text).circuit;
    for (let sample = 0; sample < 4; sample++) {
      const values = upTo(freeCount).map(() => random.between(0, 1));
      const played = values.map((value, at) => 2 * at + 3 - value);
      expect(valueOf(gates.evaluate([0, ...values]), output), `seed ${seed}`).toBe(
        depqbf(restrict(formula, played)),
      );
    }
  }
});
