import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { Circuit, valueOf } from '../../src/formula/circuit.js';
import { exists, forall, FormulaBuilder, OptionError, parse } from '../../src/portable.js';
import { Bounds } from '../../src/solver/questions/bounds.js';
import { tightenByCores } from '../../src/solver/questions/core-guided.js';
import { atMost } from '../../src/solver/questions/counting.js';
import { maximize, minimize } from '../../src/solver/library/questions.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { hardText } from '../support/hard.js';
import { evaluate, NAMES, randomExpression } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';
import { assignmentsOf, beyondAbstraction, literalsOf, randomTuning, upTo } from './support.js';

/** Compares a result with the best of the winning moves, each a list of the user's literals. */
async function compare(random, source, names, moves, isExistential) {
  const scale = random.pick([1, 1, 6, 1000, 2 ** 40]);
  const terms = Array.from({ length: random.between(1, 2 * names.length) }, () => [
    scale === 1 ? 1 : Math.floor((random.between(-20, 100) * scale) / 100),
    random.pick(['', '-']) + random.pick(names),
  ]);
  const costOf = (move) =>
    terms.reduce((sum, [weight, literal]) => sum + (move.includes(literal) ? weight : 0), 0);
  const [ask, extreme] = random.pick([
    [minimize, Math.min],
    [maximize, Math.max],
  ]);
  const steps = [];
  const given = random.chance(0.5) ? terms : terms.map((term) => term.join('*')).join(' ');
  const result = await ask(source, given, { ...randomTuning(random), onBetter: (cost) => steps.push(cost) });
  const wins = moves.length > 0;
  expect(result).toMatchObject({ truth: wins === isExistential, optimal: wins });
  expect(result.cost).toBe(wins ? extreme(...moves.map(costOf)) : undefined);
  expect(steps.at(-1)).toBe(result.cost);
  expect(steps.every((cost, at) => at === 0 || extreme(cost, steps[at - 1]) !== steps[at - 1])).toBe(true);
  if (!wins) return expect(result.witness).toBeUndefined();
  const move = names.map((name) => (result.witness.map(String).includes(name) ? name : `-${name}`));
  expect(moves).toContainEqual(move);
  expect(costOf(move)).toBe(result.cost);
}

const moveOf = (names, values) => Object.values(values).map((value, at) => (value ? '' : '-') + names[at]);

test('clauses, with either player outermost', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 2, 10);
    const { player, last } = formula.blocks[0];
    const names = upTo(last).map((variable) => String(formula.numbers[variable]));
    const moves = [...assignmentsOf(upTo(last))]
      .filter((values) => bruteForce(formula, literalsOf(values)) === (player === 0))
      .map((values) => moveOf(names, values));
    await compare(random, formula, names, moves, player === 0);
  }
});

test('circuits with names and inner quantifiers', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const body = randomExpression(random);
    const isExistential = random.chance(0.5);
    // The opponent's variable in between keeps the body's own quantifiers out of the first block.
    const [first, second] = isExistential ? [exists, forall] : [forall, exists];
    const moves = [...assignmentsOf(NAMES)]
      .filter((values) => evaluate(body, values) === isExistential)
      .map((values) => moveOf(NAMES, values));
    await compare(random, first(NAMES, second('z', body)), NAMES, moves, isExistential);
  }
});

test('covers with many refusals, however soon plain steps take over', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const builder = new FormulaBuilder().exists(...upTo(10));
    const clauses = upTo(25).map(() => upTo(random.between(2, 3)).map(() => random.between(1, 10)));
    for (const clause of clauses) builder.addClause(clause);
    const penalties = upTo(10).map((variable) => ({
      literal: 2 * variable,
      weight: random.between(1, 1 + (seed % 7)),
    }));
    const costs = [...assignmentsOf(upTo(10))]
      .filter((values) => clauses.every((clause) => clause.some((variable) => values[variable])))
      .map((values) =>
        penalties.reduce((sum, { literal, weight }) => sum + values[literal >> 1] * weight, 0),
      );
    const bounds = new Bounds(penalties, 10, () => {});
    complete(tightenByCores(builder.build(), bounds, createContext(), random.pick([10, 300, 1e9])));
    expect(bounds.upper, `seed ${seed}`).toBe(Math.min(...costs));
  }
});

test.each([[[1, 1, 1, 1, 1]], [[1, 2, 3, 7, 7]], [[4, 8]]])('every bound on the weights %j', (weights) => {
  const penalties = weights.map((weight, at) => ({ literal: 2 * at + 2, weight }));
  for (let most = 0; most < 35; most++) {
    const gates = new Circuit(weights.length);
    const edge = complete(atMost((edges) => gates.andAll(edges), penalties, most, new Meter()));
    for (const values of assignmentsOf(upTo(weights.length))) {
      const inputs = [0, ...Object.values(values).map(Number)];
      const sum = weights.reduce((total, weight, at) => total + weight * inputs[at + 1], 0);
      expect(valueOf(gates.evaluate(inputs), edge)).toBe(sum <= most);
    }
  }
});

test('the portfolio answers where abstraction cannot', async () => {
  // Only variable 100 or 101 frees the existential player from the hard, false formula.
  const [, prefix, clauses] = /^p .*\n((?:[ae] .*\n)+)([^]*)/m.exec(await beyondAbstraction());
  const text = `e 100 101 0\n${prefix}${clauses.replaceAll(' 0\n', ' 100 101 0\n')}`;
  const result = await minimize(text, '3*100 2*101', { ignoreHeader: true });
  expect(result).toMatchObject({ cost: 2, optimal: true, truth: true });
});

test('a limit keeps the best move so far', async () => {
  const text = hardText()
    .replace(/^p .*\n(e .*\n)?/, '')
    .replaceAll(' 0\n', ' 9999 0\n');
  const controller = new AbortController();
  const options = { ignoreHeader: true, signal: controller.signal, onBetter: () => controller.abort() };
  const result = await maximize(`${text}9999 1 0\n`.replaceAll('9999', '-9999'), '9999', options);
  expect(result).toMatchObject({ answer: 'true', reason: 'interrupted', cost: 0, optimal: false });
  expect(result.witness).toContain(-9999);
});

test('terms as people write them', async () => {
  const formula = parse('?a ?x[1] (a | x[1])');
  expect((await minimize(formula, '2 * a + 3*x[1], 1*!a # a note\n0')).cost).toBe(2);
  expect((await maximize(formula, ['-a', '4*x[1]', [-2, 'a']])).witness).toEqual(['-a', 'x[1]']);
});

test.each([
  ['', 'no term'],
  ['1.5*a', 'whole weight'],
  ['2*3*a', 'no term'],
  ['c', 'no variable'],
  ['b', 'not in the outermost block'],
  [`${2 ** 53}*a`, 'limit'],
  [undefined, 'as text or in a list'],
])('the terms %j are refused', async (terms, cause) => {
  const error = await minimize('exists a. forall b. a | b', terms).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(OptionError);
  expect(error.message).toContain(cause);
});

test('an integer weighs its value, within its range, for either player', async () => {
  const text = 'exists x in -2..8, p. forall y in 0..2. x > y | p';
  expect(await minimize(text, '2*x 11*p')).toMatchObject({ cost: 6, values: { x: 3, p: false } });
  expect(await minimize(text, '-x')).toMatchObject({ cost: -8 });
  expect(await maximize('forall x in 1..5. x < 3', 'x')).toMatchObject({ truth: false, cost: 5 });
  await expect(minimize(text, 'x=3')).rejects.toThrow('no literal and no integer');
});
