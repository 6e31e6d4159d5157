import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { readAiger } from '../../src/formats/aiger-reader.js';
import { valueOf } from '../../src/formula/circuit.js';
import {
  and,
  check,
  exists,
  forall,
  iff,
  implies,
  not,
  or,
  parse,
  solve,
  toQdimacs,
  xor,
} from '../../src/portable.js';
import { complete, Meter } from '../../src/work/task.js';
import { evaluate, randomExpression, truthOf } from '../support/random-expressions.js';

const LOST = 'forall x. x | (exists y. (y <-> !x) & y)';
const certify = async (formula, options = {}) =>
  (await solve(formula, { certificate: true, ...options })).certificate;
const withY = (gates, edge) =>
  `aag ${1 + gates.length} 1 0 2 ${gates.length}\n2\n${edge}\n1\n${gates.join('')}i0 x\no0 y\no1 result\n`;

/** The outputs by name, for these inputs by name. */
function run(certificate, inputs) {
  const aiger = complete(readAiger(Buffer.from(certificate), new Meter()));
  const given = Array.from({ length: aiger.circuit.inputCount }, (_, at) => +inputs[aiger.input(at).symbol]);
  const values = aiger.circuit.evaluate([0, ...given]);
  return Object.fromEntries(aiger.outputs.map(({ symbol, edge }) => [symbol, valueOf(values, edge)]));
}

test('a variable that became a gate has its function, which is checked', async () => {
  for (const x of [false, true]) expect(run(await certify(LOST), { x })).toEqual({ y: !x, result: true });
  expect(await check(LOST, withY([], 3))).toMatchObject({ valid: true });
  for (const edge of [0, 2]) expect((await check(LOST, withY([], edge))).reason).toMatch("'y' differs");
  expect(await check(LOST, withY(['4 3 3\n', '6 4 2\n', '8 7 3\n'], 8))).toMatchObject({ valid: true });
});

test('of several functions, the wrong one is named, and other gates for the same function pass', async () => {
  const formula = 'forall a, b. a | exists p, q, r. (p <-> a & b) & (q <-> !b) & (r <-> b) & (p | q | r)';
  const certificate = (p, q, r) =>
    `aag 4 2 0 4 2\n2\n4\n${p}\n${q}\n${r}\n1\n6 2 5\n8 2 7\ni0 a\ni1 b\no0 p\no1 q\no2 r\no3 result\n`;
  expect(await check(formula, certificate(8, 5, 4))).toMatchObject({ valid: true });
  expect((await check(formula, certificate(6, 5, 4))).reason).toMatch("'p' differs");
  expect((await check(formula, certificate(8, 5, 2))).reason).toMatch("'r' differs");
});

test('certificates without such functions stay valid, also those of the clause form', async () => {
  expect(await check(LOST, 'aag 1 1 0 1 0\n2\n1\ni0 x\no0 result\n')).toMatchObject({ valid: true });
  const numbered = `#QCIR-G14\nforall(1)\nexists(2)\noutput(9)\n4 = xor(1, 2)\n5 = xor(3, -4)\n6 = and(5, 3)
7 = exists(3; 6)\n8 = and(1, 2)\n10 = and(-1, 2)\n9 = or(7, 8, 10)\n`;
  const ofClauses = await certify(toQdimacs(parse(numbered)));
  for (const certificate of [ofClauses, await certify(numbered)]) {
    expect(certificate).toMatch(/^o\d+ 3$/m);
    expect(await check(numbered, certificate)).toMatchObject({ valid: true });
  }
});

test("the loser's variable gets no function", async () => {
  const formula = 'forall x. x | (forall y. (y <-> !x) -> y)';
  expect(await certify(formula)).not.toMatch(' y');
  expect((await check(formula, withY([], 3))).reason).toMatch('belongs to the loser');
});

test('a quantifier that goes with an unused definition leaves witnesses', async () => {
  const certificate = await certify('forall x. x | exists y. (y <-> exists u, v. (u xor v) & v & !x) & !x');
  expect(run(certificate, { x: false })).toEqual({ y: true, u: false, v: true, result: true });
  expect(run(certificate, { x: true }).y).toBe(false);
});

test('the functions win the formula as it was written, also where definitions hold quantifiers', async () => {
  const answers = new Set();
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const inner = (...names) => {
      const body = randomExpression(random, { size: 3, names: ['z', ...names], prenex: true });
      let bare = body;
      while (bare.variables) [bare] = bare.operands;
      return random.pick([exists, forall])('z', bare);
    };
    const rules = and(
      iff('p', inner('a', 'w')),
      xor('q', inner('b', 'p')),
      or(inner('q', 'w'), inner('a', 'p')),
    );
    const truth = seed % 2 === 0;
    const formula = truth
      ? forall(['a', 'b'], or(and('a', 'b'), exists(['q', 'w', 'p'], rules)))
      : exists(['a', 'b'], and(not(and('a', 'b')), forall(['q', 'w', 'p'], implies(rules, false))));
    const result = await solve(formula, { certificate: true });
    expect((await check(formula, result.certificate)).valid, `seed ${seed}`).toBe(true);
    if (result.truth !== truth) continue;
    answers.add(truth);
    for (const inputs of [
      { a: false, b: false },
      { a: true, b: false },
      { a: false, b: true },
    ]) {
      const { p, q, w } = run(result.certificate, inputs);
      expect([p, q, w], `seed ${seed}`).not.toContain(undefined);
      expect(evaluate(rules, { ...inputs, p, q, w }), `seed ${seed}`).toBe(true);
    }
  }
  expect(answers.size).toBe(2);
});

test('certificates of random formulas that are not prenex pass', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const formula = randomExpression(new Random(seed));
    const result = await check(formula, await certify(formula));
    expect(result, `seed ${seed}`).toMatchObject({ valid: true, answer: `${truthOf(formula)}` });
  }
});
