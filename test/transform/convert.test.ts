import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { and, circuitOfExpression, forall, xor } from '../../src/formula/expression.js';
import { parse, parseSource } from '../../src/input/parse.js';
import { convert } from '../../src/transform/convert.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { circuitTruth, randomExpression, truthOf } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';

const text = (source, options) => [...complete(convert(source, options, new Meter()))].join('\n') + '\n';
const truth = (formula) => (formula.circuit ? circuitTruth(formula) : bruteForce(formula));

test.each(['qdimacs', 'qcir', 'infix'])('%s keeps the answer, and --negate turns it over', (to) => {
  let compared = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const names = random.pick([
      ['1', '3', '7'],
      ['a', "a'", 'a_'],
      ['g1', 'and', 'c'],
    ]);
    const expression = randomExpression(random, { size: random.between(1, 7), names });
    const source = seed % 2 ? circuitOfExpression(expression) : randomFormula(random, 1, 8);
    const options = {
      to,
      reorder: random.pick([undefined, undefined, 'standard']),
      negate: random.chance(0.5),
      gates: random.chance(0.7),
      prenex: random.pick([undefined, 'naming']),
    };
    const written = text(source, options);
    const formula = parse(written, { onWarning: ({ message }) => expect.fail(message) });
    if ((formula.circuit?.gates.inputCount ?? formula.variableCount) > 18) continue;
    expect(truth(formula) !== options.negate, written).toBe(
      seed % 2 ? truthOf(expression, names) : bruteForce(source),
    );
    compared++;
  }
  expect(compared).toBeGreaterThan(250);
});

test('clauses come with a name table, and the polarity encoding writes one direction', () => {
  const source = parseSource('forall x. exists y. x | (y & !x)');
  const head = 'c variable 1 x\nc variable 2 y\n';
  const body = 'a 1 0\ne 2 3 0\n1 3 0\n-3 -1 0\n-3 2 0\n';
  expect(text(source, { to: 'qdimacs', encoding: 'polarity' })).toBe(`${head}p cnf 3 3\n${body}`);
  expect(text(source, { to: 'qdimacs' })).toBe(`${head}p cnf 3 4\n${body}3 1 -2 0\n`);
});

test('--reorder merges blocks that do not depend on each other', () => {
  const source = parse('p cnf 4 2\na 1 0\ne 2 0\na 3 0\ne 4 0\n1 2 0\n3 4 0\n');
  expect(text(source, { to: 'qdimacs', reorder: 'standard' })).toContain('a 1 3 0\ne 2 4 0\n');
});

test('gates are recovered from clauses, and numbers stay numbers', () => {
  const source = parse(
    'p cnf 4 6\na 1 2 0\ne 3 4 0\n-4 1 2 0\n-4 -1 -2 0\n4 -1 2 0\n4 1 -2 0\n4 3 0\n-3 1 0\n',
  );
  expect(text(source, { to: 'qcir', gates: false }).match(/ or\(/g)).toHaveLength(6);
  const recovered = text(source, { to: 'qcir' });
  expect(recovered).toMatch(/^\d+ = xor\(-?1, -?2\)$/m);
  expect(recovered).not.toMatch(/exists\(.*4/);
});

test('a name that a format forbids is replaced, and a comment says so', () => {
  const written = text(circuitOfExpression(forall('a[0]', and(xor('a[0]', 'a_0_')))), { to: 'qcir' });
  expect(written).toContain('# a_0__2 stands for a[0]\nexists(a_0_)\nforall(a_0__2)\n');
});
