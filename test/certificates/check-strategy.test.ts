import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { WinningStrategy } from '../../src/certificates/winning-strategy.js';
import { certificateContent } from '../../src/certificates/write.js';
import { Random } from '../../src/collections/random.js';
import { valueOf } from '../../src/formula/circuit.js';
import { clausesOf, literalName } from '../../src/formula/formula.js';
import { parse } from '../../src/input/parse.js';
import { check } from '../../src/solver/checking/check.js';
import { InputError, OptionError } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce, isWinningStrategy } from '../support/brute-force.js';
import { bytesOf, damaged, plainStrategy } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';

const judge = (formula, strategy) => complete(checkStrategy(formula, strategy, new Meter()));
const COPY = 'p cnf 3 2\na 1 0\ne 2 0\na 3 0\n1 -2 0\n-1 2 0\n';

function expectBeaten(formula, { player, circuit, functions }, counterexample) {
  const values = formula.numbers.map((number) => Number(counterexample.includes(String(number))));
  const nodes = circuit.evaluate(values);
  const holds = (literal) =>
    valueOf(
      nodes,
      formula.player[literal >> 1] === player ? functions[literal >> 1] ^ (literal & 1) : literal,
    );
  expect([...clausesOf(formula)].every((clause) => clause.some(holds))).toBe(player === 1);
}

test('winning strategies pass, also through both forms of AIGER', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const formula = randomFormula(new Random(seed), 1, 9);
    const strategy = plainStrategy(formula);
    for (const form of ['aag', 'aig']) {
      const result = await check(formula, bytesOf(certificateContent(formula, strategy, form)));
      expect(result, `seed ${seed}`).toEqual({
        valid: true,
        kind: 'certificate',
        answer: `${bruteForce(formula)}`,
      });
    }
  }
});

test('a changed function is refused exactly where brute force refuses it', () => {
  const seen = { valid: 0, beaten: 0, illegal: 0 };
  for (let seed = 0; seed < 600; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 2, 9);
    const strategy = plainStrategy(formula);
    const { circuit, functions } = strategy;
    const variable = random.between(1, formula.variableCount);
    const other = random.below(2 * circuit.nodeCount);
    functions[variable] = random.pick([
      functions[variable] ^ 1,
      other,
      circuit.xor(functions[variable], other),
    ]);
    const judgement = judge(formula, strategy);
    expect(judgement.valid, `seed ${seed}`).toBe(isWinningStrategy(formula, strategy));
    if (judgement.counterexample) expectBeaten(formula, strategy, judgement.counterexample);
    seen[judgement.valid ? 'valid' : judgement.counterexample ? 'beaten' : 'illegal']++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(30);
});

test('a strategy for another matrix is refused exactly where brute force refuses it', () => {
  let refused = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 3, 8);
    const other = { ...formula, literals: formula.literals.map((literal) => literal ^ +random.chance(0.1)) };
    const strategy = plainStrategy(formula);
    expect(judge(other, strategy).valid, `seed ${seed}`).toBe(isWinningStrategy(other, strategy));
    refused += +!judge(other, strategy).valid;
  }
  expect(refused).toBeGreaterThan(50);
});

test.each([
  ['gates in any order', 'aag 9 1 0 2 2\n2\n4\n1\n4 18 1\n18 2 2\ni0 1\no0 2\no1 result\nc\nSAT\n'],
  ['no result output', 'aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\n'],
  ['no symbols', 'aag 2 1 0 1 1\n2\n4\n4 2 1\n'],
  ["a solver's lines around it", 'c hello\nSAT\naag 1 1 0 1 0\r\n2\r\n2\r\ni0 1\r\no0 2\r\nr SAT\r\n'],
])('certificates of other tools: %s', async (_, certificate) => {
  expect(await check(COPY, certificate)).toMatchObject({ valid: true, answer: 'true' });
});

test.each([
  ['aag 1 1 0 2 0\n2\n3\n1\ni0 1\no0 2\no1 result\n', 'can beat'],
  [
    'aag 1 1 0 2 0\n2\n2\n1\ni0 3\no0 2\no1 result\n',
    'the function of 2 reads 3, which is quantified after it',
  ],
  ['aag 1 1 0 2 0\n2\n2\n1\ni0 2\no0 2\no1 result\n', 'same player'],
  ['aag 1 1 0 1 0\n2\n1\ni0 1\no0 result\n', '2 has no function'],
  ['aag 1 1 0 3 0\n2\n2\n3\n1\ni0 1\no0 2\no1 2\no2 result\n', 'two functions'],
  ['aag 1 1 0 2 0\n2\n2\n0\ni0 1\no0 2\no1 result\n', 'belongs to the loser'],
  ['aag 1 1 0 2 0\n2\n2\n2\ni0 1\no0 2\no1 result\n', 'not constant'],
  ['aag 1 1 0 2 0\n2\n2\n1\ni0 7\no0 2\no1 result\n', "no variable '7'"],
])('an unfit certificate is invalid: %#', async (certificate, reason) => {
  expect(await check(COPY, certificate)).toMatchObject({
    valid: false,
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ['aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n', 'depends on itself'],
  ['aag 3 1 0 1 1\n2\n4\n4 6 2\n', 'never defined'],
  ['aag 2 1 1 0 0\n2\n4 2\n', 'latches'],
  ['aag 60000000 0 0 60000000 0\n', 'ends too early'],
  ['aag 1000000000 0 0 1000000000 0\n', 'the limits are'],
  ['aig 2 1 0 1 1\n4\n\x00\x00', 'depends on itself'],
])('a malformed certificate is an error: %#', async (certificate, cause) => {
  await expect(check(COPY, certificate)).rejects.toThrow(cause);
});

test('a circuit is judged on its own variables, whatever they are called', async () => {
  const formula = parse('#QCIR-G14\nforall(x)\nexists(result)\noutput(-g)\ng = xor(x, result)\n');
  const certificate = bytesOf(certificateContent(formula, plainStrategy(formula), 'aag')).toString();
  expect(certificate).toBe('aag 1 1 0 2 0\n2\n2\n1\ni0 x\no0 result\no1 result\n');
  expect(await check(formula, certificate)).toMatchObject({ valid: true });
  expect(await check(formula, certificate.replace('2\n1\n', '0\n1\n'))).toMatchObject({
    counterexample: ['x'],
  });
});

test('damaged files never crash the checker, nor prove a wrong answer', async () => {
  for (let seed = 0; seed < 800; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 3, 7);
    const content = certificateContent(formula, plainStrategy(formula), random.pick(['aag', 'aig']));
    const result = await check(formula, damaged(random, bytesOf(content))).catch((error) => error);
    if (result instanceof Error) expect(result, `seed ${seed}`).toBeInstanceOf(InputError);
    else if (result.valid) expect(result.answer, `seed ${seed}`).toBe(`${bruteForce(formula)}`);
  }
});

test('the next moves of a strategy win against a random opponent', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 2, 8);
    const strategy = WinningStrategy.fromCertificate(
      formula,
      bytesOf(certificateContent(formula, plainStrategy(formula), 'aig')),
    );
    const [theirs, ours] = [[], []];
    for (const { player, first, last } of formula.blocks) {
      if (['exists', 'forall'][player] === strategy.player) ours.push(...strategy.nextMove(theirs));
      else for (let v = first; v <= last; v++) theirs.push(literalName(formula, 2 * v + random.below(2)));
    }
    const holds = (literal) => [...theirs, ...ours].includes(literalName(formula, literal));
    expect(theirs.length + ours.length).toBe(formula.variableCount);
    expect([...clausesOf(formula)].every((clause) => clause.some(holds))).toBe(strategy.player === 'exists');
  }
});

test("a strategy refuses moves that are missing or not the opponent's", () => {
  const strategy = WinningStrategy.fromCertificate(parse(COPY), 'aag 1 1 0 1 0\n2\n2\ni0 1\no0 2\n');
  expect(strategy.nextMove([-1])).toEqual(['-2']);
  expect(strategy.nextMove([1, 3])).toEqual([]);
  for (const moves of [[], [2], [1, -1], [3], ['x']])
    expect(() => strategy.nextMove(moves)).toThrow(OptionError);
});
