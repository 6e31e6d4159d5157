/** The library and the infix language against plain JavaScript. */
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { valueOf as edgeValue } from '../../src/formula/circuit.js';
import { literalsOfValues } from '../../src/formula/values.js';
import * as qbf from '../../src/portable.js';
import { circuitTruth } from '../support/random-expressions.js';
import { applied, constant, OPERATORS, quantified, randomModel, range, variable } from './support.js';

const { fromExpression, parse, solve } = qbf;
const formsOf = ({ term, text }) => [fromExpression(term), parse(text, { format: 'infix' })];

function matrixUnder(formula, values) {
  const inputs = new Uint8Array(formula.variableCount + 1);
  for (const literal of literalsOfValues(formula, values)) inputs[literal >> 1] = 1 - (literal & 1);
  return edgeValue(formula.circuit.gates.evaluate(inputs), formula.circuit.output);
}

const assignments = (variables) =>
  variables.reduce(
    (all, { text, domain }) => all.flatMap((values) => domain.map((value) => ({ ...values, [text]: value }))),
    [{}],
  );

// No size is a power of two, so each variable has bit patterns that are no value.
const BOUNDS = [
  [-3, 2],
  [1, 5],
  [-1, 1],
  [2, 4],
];

test.each(Object.keys(OPERATORS))('%s is right on all small values, under both quantifiers', (name) => {
  const [sort, sorts] = OPERATORS[name];
  const inputs = [...sorts].map((one, at) =>
    variable(`v${at}`, one, one === 'e' ? [0, 4 - 2 * (at % 2)] : BOUNDS[at]),
  );
  const result = applied(name, inputs);
  const all = assignments(inputs);
  const outcomes = [...new Set(all.map(result.value))];
  const out = variable(
    'out',
    sort,
    sort === 'n' ? [Math.min(...outcomes) - 1, Math.max(...outcomes) + 1] : [0, 4],
  );
  const isOut = applied({ n: 'eq', f: 'sameTruth', e: 'sameLabel' }[sort], [result, out]);
  const closed = (word, variables, body) =>
    variables.reduce((inner, one) => quantified(word, one, undefined, inner), body);
  for (const word of ['exists', 'forall']) {
    for (const formula of formsOf(closed(word, [...inputs, out], isOut))) {
      const wrong = assignments([...inputs, out]).filter(
        (values) => matrixUnder(formula, values) !== isOut.value(values),
      );
      expect(wrong).toEqual([]);
    }
    // Whatever lies outside the domains must neither help the one player nor the other.
    const claims =
      sort === 'n' ? out.domain.map((value) => applied('eq', [result, constant(value)])) : [result];
    for (const claim of sort === 'e' ? [applied('notRed', claims)] : claims) {
      const model = closed(word, inputs, word === 'exists' ? claim : applied('not', [claim]));
      expect(formsOf(model).map(circuitTruth), model.text).toEqual([model.value({}), model.value({})]);
    }
  }
});

test('counting is right for every bound, in unary and by adders', () => {
  const random = new Random(1);
  for (const size of [0, 1, 2, 5, 40]) {
    const x = qbf.array('x', size);
    for (const k of range(-1, size + 1)) {
      const checks = { atMost: (n) => n <= k, atLeast: (n) => n >= k, exactly: (n) => n === k };
      for (const [name, holds] of Object.entries(checks)) {
        const formula = fromExpression(qbf.exists(x, qbf[name](k, x)));
        for (const count of range(0, size)) {
          const values = Object.fromEntries(random.shuffle([...x]).map((one, at) => [one, at < count]));
          expect(matrixUnder(formula, values), `${name} ${k} of ${size}: ${count}`).toBe(holds(count));
        }
      }
    }
  }
});

test('arithmetic stays exact past 2^53', () => {
  const random = new Random(2);
  const [x, y] = [qbf.int('x', -(2 ** 40), 2 ** 40), qbf.int('y', 2 ** 52, 2 ** 53 - 1)];
  for (let round = 0; round < 3; round++) {
    const values = { x: random.between(-(2 ** 40), 2 ** 40), y: 2 ** 53 - 1 - random.below(2 ** 30) };
    for (const error of [0n, 1n]) {
      const claim = qbf.eq(qbf.sub(qbf.mul(x, y), x), BigInt(values.x) * BigInt(values.y - 1) + error);
      expect(matrixUnder(fromExpression(claim), values)).toBe(error === 0n);
    }
  }
});

test('random models have the right answer and a winning first move, also when written out', async () => {
  const seen = { true: 0, false: 0, moves: 0 };
  for (let seed = 0; seed < 160; seed++) {
    const model = randomModel(new Random(seed));
    const truth = model.value({});
    const { word, name, legal, holds } = model.first;
    seen[truth]++;
    for (const source of [model.term, model.text]) {
      const result = await solve(source, { witness: true, verify: seed % 4 === 0 });
      expect(result.truth, model.text).toBe(truth);
      if (truth !== (word === 'exists')) continue;
      seen.moves++;
      expect(Object.keys(result.values)).toEqual([name]);
      expect(legal({}), model.text).toContain(result.values[name]);
      expect(holds({})(result.values[name]), model.text).toBe(truth);
    }
    const write = [qbf.toQcir, qbf.toInfix, qbf.toQdimacs][seed % 3];
    expect((await solve(write(seed % 2 ? model.term : parse(model.text)))).truth, model.text).toBe(truth);
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(40);
});
