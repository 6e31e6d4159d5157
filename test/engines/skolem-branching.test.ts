/** Style B of sKizzo: backjumping, learning and the orders, and the certificates that come of it. */
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { formulaOf } from '../../src/engines/papers/skolem/branching.js';
import { IndexSets } from '../../src/engines/papers/skolem/index-sets.js';
import { OPTIONS } from '../../src/engines/papers/skolem/options.js';
import { bddOrder, resolutionOrder, unitPriority } from '../../src/engines/papers/skolem/orders.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse, solve } from '../../src/portable.js';
import { createContext } from '../../src/work/context.js';
import { readOptions } from '../../src/work/options.js';
import { complete, Meter } from '../../src/work/task.js';
import { randomSettings } from '../support/random-formulas.js';

const SCALE = Number(process.env.QBF_FUZZ ?? 1);
const branch = (formula, set = {}, more = {}) =>
  solve(formula, { engine: 'skizzo', set: { 'skolem.styles': 'B', ...set }, ...more });
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Near the threshold, with few universals: units and pure literals leave much to branch on. */
function hardFormula(random) {
  const builder = new FormulaBuilder();
  const count = random.between(15, 40);
  const isUniversal = range(0, count).map((variable) => variable < count - 5 && random.chance(0.15));
  for (const variable of range(1, count)) builder.quantify(isUniversal[variable] ? 1 : 0, [variable]);
  const [universals, existentials] = [true, false].map((wanted) =>
    range(1, count).filter((v) => isUniversal[v] === wanted),
  );
  for (let left = existentials.length * (3.5 + 2 * random.fraction()); left > 0; left--) {
    const variables = random.shuffle([...existentials]).slice(0, 3);
    if (universals.length > 0 && random.chance(0.6)) variables.push(random.pick(universals));
    builder.addClause(variables.map((variable) => variable * random.pick([1, -1])));
  }
  return builder.build();
}

test('branching agrees with search on mid-sized formulas, and its Skolem functions are valid', async () => {
  const seen = { true: 0, false: 0, 'skolem.backjumps': 0, 'skolem.learned': 0, 'skolem.groundings': 0 };
  for (let seed = 0; seed < 60 * SCALE; seed++) {
    const random = new Random(seed);
    const formula = hardFormula(random);
    const { answer } = await solve(formula, { engine: 'search', preprocess: false });
    const set = {
      ...randomSettings(random, OPTIONS),
      'skolem.nodes': 100_000,
      'skolem.units': true,
      'skolem.styles': random.pick(['B', 'BG', 'SB', 'QSRBG']),
      'skolem.ground': random.between(50, 600),
    };
    const result = await branch(formula, set, { verify: answer === 'true' });
    expect(result.answer, `seed ${seed}`).toBe(answer);
    seen[answer]++;
    for (const key in seen) seen[key] += result.stats[key] ?? 0;
  }
  for (const key in seen) expect(seen[key], key).toBeGreaterThan(10);
});

test('a failure jumps over the choices that are not to blame', async () => {
  const builder = new FormulaBuilder();
  for (const signs of range(0, 7))
    builder.clause([0, 1, 2].map((bit) => (101 + bit) * ((signs >> bit) & 1 ? 1 : -1)));
  for (const choice of range(1, 12)) {
    // Binary clauses make the choice come first, and long ones keep the formula in one part.
    for (const echo of range(2, 7))
      builder.clause(choice, 100 * echo + choice).clause(-choice, -100 * echo - choice);
    builder.clause(choice, 101, 102, 103, 104).clause(-choice, -101, -102, -103, -104);
  }
  const { answer, stats } = await branch(builder.build(), { 'skolem.pure': false, 'skolem.learning': 0 });
  expect(answer).toBe('false');
  expect(stats['skolem.branches']).toBeLessThan(40);
  expect(stats['skolem.backjumps']).toBeGreaterThanOrEqual(10);
});

test('learned clauses and backjumps save branches', async () => {
  const branches = { 0: 0, 1: 0 };
  let backjumps = 0;
  for (let seed = 0; seed < 25; seed++) {
    for (const learning of [0, 1]) {
      const { stats } = await branch(hardFormula(new Random(seed)), { 'skolem.learning': learning });
      expect(stats['skolem.learned'] === undefined || learning > 0).toBe(true);
      branches[learning] += stats['skolem.branches'] ?? 0;
      backjumps += stats['skolem.backjumps'] ?? 0;
    }
  }
  expect(backjumps).toBeGreaterThan(0);
  expect(branches[1]).toBeLessThan(branches[0]);
});

test("the manual's example is false, with a certificate", async () => {
  const text =
    'p cnf 8 7\na 1 2 0\ne 3 0\na 4 5 0\ne 6 7 8 0\n1 -3 0\n1 8 0\n3 -4 7 0\n-1 2 6 0\n-1 3 5 -8 0\n-2 -6 0\n1 3 -7 0\n';
  expect(await branch(text, { 'skolem.styles': 'SG' }, { verify: true })).toMatchObject({
    answer: 'false',
    verified: true,
  });
});

test('the orders of the BDD follow depth, balance and frequency', () => {
  // 1 is in one sign only, 2 in both signs twice, and 4, the deepest, in both signs once.
  const formula = parse(
    'p cnf 5 5\na 1 2 0\ne 3 0\na 4 0\ne 5 0\n1 2 3 0\n2 4 5 0\n-2 -4 5 0\n-2 -3 -5 0\n2 3 5 0\n',
  );
  const universals = (order) =>
    [...complete(bddOrder(formula, order, new Meter()))].filter((v) => formula.player[v] === 1);
  expect(['prefix', 'reverse', 'deep', 'unbalanced', 'balanced', 'frequent', 'rare'].map(universals)).toEqual(
    [
      [1, 2, 4],
      [4, 2, 1],
      [4, 2, 1],
      [1, 2, 4],
      [4, 2, 1],
      [2, 4, 1],
      [1, 4, 2],
    ],
  );
});

function symbolic(text, settings) {
  const formula = parse(text);
  const order = Int32Array.from(range(1, formula.variableCount));
  const sets = new IndexSets(formula, order, readOptions(OPTIONS, settings), createContext());
  return complete(formulaOf(sets, complete(sets.skolemise())));
}

test.each([
  ['outermost', 3],
  ['innermost', 5],
  ['most-copies', 4],
  ['fewest-copies', 3],
  ['largest-bdd', 3],
  ['smallest-bdd', 4],
  ['shortest-clauses', 5],
])('the unit order %s takes %i first', (order, first) => {
  // 3 holds for one of four assignments, 4 for all, and 5 for two.
  const formula = symbolic('p cnf 6 4\na 1 2 0\ne 3 4 5 6 0\n1 2 3 0\n4 0\n1 5 0\n-3 -4 6 0\n', {
    'skolem.unit-order': order,
  });
  const priorities = [3, 4, 5].map((variable) => complete(unitPriority(formula, 2 * variable)));
  expect(3 + priorities.indexOf(Math.max(...priorities))).toBe(first);
});

test('resolution takes the fewest resolvents first, or the shallowest', () => {
  const text = 'p cnf 6 6\ne 1 2 0\na 3 0\ne 4 5 6 0\n1 4 0\n2 4 0\n-1 3 -4 0\n5 6 0\n-5 6 0\n-5 3 1 6 0\n';
  const first = (order) => complete(resolutionOrder(symbolic(text, { 'skolem.resolution-order': order })))[0];
  expect([first('resolvents'), first('depth')]).toEqual([6, 4]);
});
