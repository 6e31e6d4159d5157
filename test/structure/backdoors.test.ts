import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { clausesOf } from '../../src/formula/formula.js';
import { findStrongBackdoor, findWeakBackdoor } from '../../src/structure/backdoors/search.js';
import { SCHEMES } from '../../src/structure/dependencies/schemes.js';
import { bruteForce } from '../support/brute-force.js';
import { naivePairs } from './naive-dependencies.js';
import { sliced, sparseFormula, trap, variablesIn } from './support.js';

function liesInClass(formula, base, played) {
  return [...clausesOf(formula)].every((clause) => {
    const rest = clause.filter((literal) => !played.includes(literal ^ 1));
    const fits = base === 'horn' ? rest.filter((literal) => literal % 2 === 0).length <= 1 : rest.length <= 2;
    return fits || clause.some((literal) => played.includes(literal));
  });
}

function isBackdoor(formula, base, weak, [next, ...later], played = []) {
  if (next === undefined) return liesInClass(formula, base, played) && (!weak || bruteForce(formula, played));
  const wins = (literal) => isBackdoor(formula, base, weak, later, [...played, literal]);
  return [2 * next, 2 * next + 1][weak && formula.player[next] === 0 ? 'some' : 'every'](wins);
}

test.each([false, true])('the search equals an exhaustive one (weak: %s)', (weak) => {
  const sizes = new Set();
  for (let seed = 0; seed < 140; seed++) {
    const formula = sparseFormula(new Random(seed), 7, weak ? 0.7 : 1);
    const query = { base: seed % 2 ? 'horn' : '2cnf', scheme: SCHEMES[seed % 7], maxSize: 4 };
    const pairs = naivePairs(formula, query.scheme);
    const holds = (set) =>
      pairs.every(([outer, inner]) => set.includes(outer) || !set.includes(inner)) &&
      isBackdoor(formula, query.base, weak, set);
    const subsets = variablesIn(formula).reduce(
      (sets, next) => [...sets, ...sets.map((set) => [...set, next])],
      [[]],
    );
    const least = subsets.sort((a, b) => a.length - b.length).find((set) => set.length <= 4 && holds(set));
    const found = sliced((meter) => (weak ? findWeakBackdoor : findStrongBackdoor)(formula, query, meter));
    expect(found?.variables.length, `seed ${seed}`).toBe(least?.length);
    if (found) expect(holds(found.variables)).toBe(true);
    sizes.add(least?.length);
  }
  expect(sizes.size).toBeGreaterThan(4);
});

const smallest = (name, base, scheme) =>
  sliced((meter) => findStrongBackdoor(trap(name), { base, scheme, maxSize: 6 }, meter)).variables;

test("the sizes in Samer and Szeider's examples", () => {
  const sizes = (base) =>
    ['standard', 'triangle', 'resolution-path'].map(
      (scheme) => smallest('backdoor-schemes.false', base, scheme).length,
    );
  expect([sizes('horn'), sizes('2cnf')]).toEqual([
    [4, 4, 3],
    [3, 2, 1],
  ]);
  expect(smallest('backdoor-intro.false', 'horn', 'standard').length).toBe(2);
  expect(smallest('backdoor-intro.false', '2cnf', 'standard')).toEqual([1]);
});
