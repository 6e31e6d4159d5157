import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { abstractionRow } from '../../src/engines/core/abstraction/row.js';
import { ENGINES } from '../../src/engines/table.js';
import { and, circuitOfExpression, exists, forall, iff, not, or, xor } from '../../src/formula/expression.js';
import { nameOf, outerVariables } from '../../src/formula/formula.js';
import { prefixShape } from '../../src/formula/prefix.js';
import { fromExpression, parse, parseSource } from '../../src/input/parse.js';
import { evaluateByParts } from '../../src/transform/evaluate-parts.js';
import { prenex } from '../../src/transform/prenex.js';
import { PRENEX_METHODS } from '../../src/transform/prenex-methods.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { runEngine } from '../support/engine-suite.js';
import { circuitTruth, evaluate, NAMES, randomExpression, truthOf } from '../support/random-expressions.js';

const flatten = (circuit, method) => complete(prenex(circuit, method, new Meter()));
const shapeOf = ({ prefix }) =>
  prefix.map(({ player, variables }) => 'EA'[player] + variables.length).join(' ');

/** Each level reads its own variable and the one outside it, under an `xor`. */
function nested(depth) {
  let expression = `x${depth}`;
  for (let i = depth; i > 0; i--)
    expression = xor(`x${i - 1}`, exists(`x${i}`, or(and(`x${i}`, `x${i - 1}`), expression)));
  return expression;
}

test.each(PRENEX_METHODS)('%s agrees with direct evaluation', (method) => {
  const answers = { true: 0, false: 0 };
  for (let seed = 0; seed < 700; seed++) {
    const random = new Random(seed);
    const expression = randomExpression(random);
    const formula = fromExpression(expression, {
      prenex: method,
      encoding: random.pick(['tseitin', 'polarity']),
    });
    if (formula.circuit.gates.inputCount > 16) continue;
    const truth = truthOf(expression);
    expect(circuitTruth(formula), `seed ${seed}`).toBe(truth);
    if (formula.variableCount <= 14) expect(bruteForce(formula), `clauses of seed ${seed}`).toBe(truth);
    expect(new Set(formula.names).size).toBe(formula.names.length);
    answers[truth]++;
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(170);
});

test.each(ENGINES.map((row) => [row.name, row]))('%s agrees under every prenexing method', async (_, row) => {
  const engine = await row.load();
  let decided = 0;
  for (let seed = 0; seed < 100; seed++) {
    const expression = randomExpression(new Random(seed));
    const formula = fromExpression(expression, { prenex: PRENEX_METHODS[seed % PRENEX_METHODS.length] });
    const verdict = runEngine(engine, formula, {}, { slice: 10_000, ticks: 300_000 });
    if (verdict === undefined) continue;
    expect(verdict.truth, `seed ${seed}`).toBe(truthOf(expression));
    decided++;
  }
  expect(decided).toBeGreaterThan(10);
});

test('the linear method stays within nine times the length of a tree', () => {
  const length = ({ graph, prefix, output }) =>
    [...graph.postOrder([output])].reduce(
      (sum, node) => sum + graph.operandsOf(node).length + graph.boundBy(node).length,
      1 + prefix.reduce((sum, { variables }) => sum + 1 + variables.length, 0),
    );
  const random = new Random(1);
  const tree = (depth) => {
    if (depth === 0) return random.pick(NAMES);
    if (random.chance(0.5)) return not(random.pick([exists, forall])(random.pick(NAMES), tree(depth - 1)));
    return random.pick([xor, and, or])(tree(depth - 1), tree(depth - 1));
  };
  for (const expression of [nested(500), ...Array.from({ length: 100 }, (_, i) => tree(1 + (i % 9)))]) {
    const circuit = circuitOfExpression(expression);
    expect(length(flatten(circuit, 'linear'))).toBeLessThanOrEqual(9 * length(circuit));
  }
});

test('the classic rules refuse to explode, and the default turns to the linear method', () => {
  expect(() => fromExpression(nested(40), { prenex: 'classic' })).toThrow(
    /which is the limit.*--prenex linear/,
  );
  expect(fromExpression(nested(40)).circuit.gates.inputCount).toBe(1 + 3 * 40);
  expect(circuitTruth(fromExpression(nested(4), { prenex: 'linear' }))).toBe(truthOf(nested(4), ['x0']));
});

test('each method gives the prefix of its paper on a chain of three links', () => {
  const link = (x, a, b) => exists(x, and(iff(x, or(a, b)), x));
  const chain = forall(
    ['u', 'v'],
    iff(link('x', 'u', 'v'), iff(link('y', 'u', not('v')), link('z', 'v', not('u')))),
  );
  const shapes = PRENEX_METHODS.map((method) => [
    method,
    shapeOf(flatten(circuitOfExpression(chain), method)),
  ]);
  expect(Object.fromEntries(shapes)).toEqual({
    auto: 'A2',
    definitions: 'A2',
    classic: 'A5 E3',
    naming: 'A2 E6 A3',
    fusion: 'A2 E6 A1',
    linear: 'A5 E6',
  });
});

test('definitions that read each other are not both lifted', () => {
  const formula = parse('forall a. a <-> (exists x, y. (x <-> !y) & (y <-> x))', { prenex: 'definitions' });
  expect(circuitTruth(formula)).toBe(false);
  expect(circuitTruth(parse('!(exists x. x <-> !x)'))).toBe(true);
});

test('a gate is not copied for quantifiers that it does not read', () => {
  let expression = exists('y', xor('y', 'a'));
  for (let i = 0; i < 50; i++)
    expression = and(exists('y', and('y', expression)), exists('y', or('y', expression)));
  expect(prefixShape(fromExpression(expression))).toMatch(/^E\[\d{3}\]$/);
});

test('a witness names the free variables and the first block, and nothing that prenexing adds', () => {
  const outer = (text) => outerVariables(parse(text)).map((variable) => nameOf(parse(text), variable));
  expect(outer('exists b. (exists a. a & b) & !a')).toEqual(['a', 'b']);
  expect(outer('(exists a. a) | (exists b. b)')).toEqual([]);
  expect(outer('forall u. u | free | !free')).toEqual(['free']);
});

test('evaluation part by part agrees with direct evaluation', async () => {
  const engine = await abstractionRow.load();
  let parts = 0;
  const solvePart = function* (part) {
    parts++;
    return (yield* engine(part, createContext())).truth;
  };
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const [first, second] = [0, 1].map(() =>
      exists('b', randomExpression(random, { size: 2, names: NAMES.slice(seed % 2, 2 + (seed % 2)) })),
    );
    const expression = and(xor(first, second), or(NAMES.flatMap((name) => [name, not(name)])));
    const values = Object.fromEntries(
      NAMES.slice(seed % 5 === 0 ? 1 : 0).map((name) => [name, random.chance(0.5)]),
    );
    const truth = complete(evaluateByParts(circuitOfExpression(expression), values, solvePart, new Meter()));
    expect(truth, `seed ${seed}`).toBe(
      evaluate('a' in values ? expression : exists('a', expression), values),
    );
  }
  expect(parts).toBeGreaterThan(200);
  expect(() => complete(evaluateByParts(parseSource('a'), { b: true }, solvePart, new Meter()))).toThrow(
    /b is neither/,
  );
});
