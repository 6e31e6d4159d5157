import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { SCHEMES } from '../../src/structure/dependencies/schemes.js';
import { reorderPrefix } from '../../src/transform/reorder.js';
import { naivePairs } from '../structure/naive-dependencies.js';
import { permutations, sliced, sparseFormula, trap, variablesIn } from '../structure/support.js';
import { bruteForce } from '../support/brute-force.js';
import { randomFormula } from '../support/random-formulas.js';

const reorder = (formula, scheme) => sliced((meter) => reorderPrefix(formula, scheme, meter));
const keeps = (pairs, order) => pairs.every(([outer, inner]) => order.indexOf(outer) < order.indexOf(inner));

test.each(SCHEMES)('%s keeps the answer and every pair', (scheme) => {
  const answers = new Set();
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const formula = seed % 2 ? randomFormula(random) : sparseFormula(random, 10, 0.8);
    const reordered = reorder(formula, scheme);
    const order = [...reordered.numbers].map((number) => formula.numbers.indexOf(number));
    expect(keeps(naivePairs(formula, scheme), order)).toBe(true);
    expect(bruteForce(reordered), `seed ${seed}`).toBe(bruteForce(formula));
    answers.add(bruteForce(formula));
  }
  expect(answers.size).toBe(2);
});

test('it reaches the exhaustive minimum', () => {
  for (let seed = 0; seed < 140; seed++) {
    const formula = sparseFormula(new Random(seed), seed < 7 ? 7 : 6);
    const scheme = SCHEMES[seed % SCHEMES.length];
    const pairs = naivePairs(formula, scheme);
    const blocks = (order) =>
      order.filter((variable, i) => formula.player[variable] !== formula.player[order[i - 1]]);
    const orders = [...permutations(variablesIn(formula))].filter((order) => keeps(pairs, order));
    expect(reorder(formula, scheme).blocks.length).toBe(
      Math.min(...orders.map((order) => blocks(order).length)),
    );
  }
});

test.each([
  ['reorder-example1.false', 'resolution-path', 2],
  ['reorder-example1.false', 'standard', 6],
  ['reorder-example2.true', 'resolution-path', 2],
  ['reorder-example3.true', 'resolution-path', 3],
])('%s under %s has %i blocks', (name, scheme, blocks) => {
  const reordered = reorder(trap(name), scheme);
  expect(reordered.blocks.length).toBe(blocks);
  expect(bruteForce(reordered)).toBe(name.endsWith('true'));
});
