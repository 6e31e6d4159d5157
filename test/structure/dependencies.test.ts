import { expect, test } from 'vitest';
import { IntVector } from '../../src/collections/int-vector.js';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { findDependencies } from '../../src/structure/dependencies/find.js';
import { SCHEMES } from '../../src/structure/dependencies/schemes.js';
import { GaveUp } from '../../src/work/errors.js';
import { naivePairs, pairsWhere } from './naive-dependencies.js';
import { sliced, sparseFormula, trap } from './support.js';

const find = (formula, scheme, options) =>
  sliced((meter) => findDependencies(formula, scheme, meter, options));

function pairsOf(formula, scheme, options) {
  const dependencies = find(formula, scheme, options);
  return pairsWhere(formula, (x, y) => dependencies.depends(x, y));
}

test.each(SCHEMES)('%s equals its definition', (scheme) => {
  for (let seed = 0; seed < 250; seed++) {
    const random = new Random(seed);
    const formula = sparseFormula(random, seed < 2 ? 50 : random.between(1, 13));
    expect(pairsOf(formula, scheme).join(' '), `seed ${seed}`).toBe(naivePairs(formula, scheme).join(' '));
  }
});

test('the schemes nest', () => {
  const chains = [
    ['resolution-path', 'quadrangle', 'triangle', 'standard', 'trivial'],
    ['resolution-path', 'reflexive-resolution-path', 'strict-standard', 'standard'],
    ['quadrangle', 'strict-standard'],
  ];
  for (let seed = 0; seed < 20; seed++) {
    const formula = sparseFormula(new Random(seed), 150);
    const found = Object.fromEntries(SCHEMES.map((scheme) => [scheme, find(formula, scheme)]));
    for (const chain of chains) {
      chain.slice(1).forEach((wider, index) => {
        const isLost = (x, y) => found[chain[index]].depends(x, y) && !found[wider].depends(x, y);
        expect(pairsWhere(formula, isLost), `${chain[index]} in ${wider}`).toEqual([]);
      });
    }
  }
});

test.each(SCHEMES)('%s lists what it tells, and can leave the existentials alone', (scheme) => {
  const formula = sparseFormula(new Random(1), 120);
  const whole = find(formula, scheme);
  const listed = new IntVector();
  const variables = Array.from({ length: 120 }, (_, index) => index + 1);
  for (const outer of variables) {
    whole.listDependants(outer, listed);
    expect(whole.countDependants(outer)).toBe(listed.length);
    expect([...listed.view()]).toEqual(variables.filter((inner) => whole.depends(outer, inner)));
  }
  expect(pairsOf(formula, scheme, { universalOnly: true })).toEqual(
    pairsWhere(formula, (x, y) => formula.player[x] === 0 || whole.depends(x, y)),
  );
});

test('large components are packed without loss', () => {
  const chain = Array.from({ length: 100 }, (_, index) => index + 4);
  const builder = new FormulaBuilder().forall(1, 2, 3).exists(...chain, 104);
  for (const number of chain.slice(1)) builder.clause(number - 1, -number);
  const formula = builder.clause(1, 4).clause(2, 50).clause(2, 104).clause(3, 104).build();
  const counts = [1, 2, 3].map((x) => pairsOf(formula, 'standard').filter(([outer]) => outer === x).length);
  expect(counts).toEqual([100, 101, 1]);
});

test.each([
  ['respath-quad-vs-res.true', 'standard', '1,2 1,3'],
  ['respath-quad-vs-res.true', 'strict-standard', '1,2 1,3'],
  ['respath-quad-vs-res.true', 'triangle', '1,2'],
  ['respath-quad-vs-res.true', 'quadrangle', '1,2'],
  ['respath-quad-vs-res.true', 'resolution-path', ''],
  ['respath-quad-vs-res.true', 'reflexive-resolution-path', ''],
  ['reorder-example2.true', 'resolution-path', '1,3 2,3'],
  ['reorder-example2.true', 'standard', '1,3 1,5 2,3 2,5'],
  ['reorder-example3.true', 'resolution-path', '1,2 1,3 1,5 1,6 3,4'],
  ['backdoor-schemes.false', 'standard', '1,2 1,4 1,6 2,3 2,5 3,4 4,5 5,6'],
  ['backdoor-schemes.false', 'triangle', '1,4 1,6 2,5'],
  ['backdoor-schemes.false', 'resolution-path', ''],
])('%s under %s', (name, scheme, expected) => {
  const formula = trap(name);
  const pairs = pairsOf(formula, scheme).map((pair) => pair.map((variable) => formula.numbers[variable]));
  expect(pairs.sort().join(' ')).toBe(expected);
});

test('only the reflexive form keeps the pair that makes reduction unsound', () => {
  const formula = trap('respath-reduction-trap.true');
  expect(find(formula, 'resolution-path').depends(1, 4)).toBe(false);
  expect(find(formula, 'reflexive-resolution-path').depends(1, 4)).toBe(true);
});

test('it gives up past the memory bound', () => {
  expect(() => find(sparseFormula(new Random(1), 300), 'standard', { maxBytes: 100 })).toThrow(GaveUp);
});
