/** No slip in a call passes in silence: it gets its plain meaning, a warning or a typed error. */
import { pathToFileURL } from 'node:url';
import { afterEach, expect, test, vi } from 'vitest';
import * as qbf from '../../src/index.js';

const { and, check, exists, forall, FormulaBuilder, fromExpression, Game, iff, implies } = qbf;
const { IncrementalSolver, InputError, ite, not, or, parse, solve, toQdimacs, xor } = qbf;

const TEXT = 'p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n1 -2 0\n';
const emitted = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
const warnings = () => emitted.mock.calls.splice(0).map(([message]) => message);
const truthOf = async (source) => (await solve(source)).truth;

afterEach(() => expect(warnings()).toEqual([]));

test('a formula may come in any of its forms', async () => {
  const builder = new FormulaBuilder().exists(1).forall(2).clause(1, 2).clause(1, -2);
  const expression = exists('a', forall('b', or('a', 'b')));
  for (const source of [TEXT, new TextEncoder().encode(TEXT).buffer, builder, expression, true]) {
    const result = await solve(source, { certificate: true });
    expect(result).toMatchObject({ answer: 'true', truth: true });
    expect(await check(source, result)).toMatchObject({ valid: true, answer: 'true' });
    expect((await Game.compile(source)).winner).toBe('exists');
    expect((await new IncrementalSolver(source).solve()).truth).toBe(true);
    expect(await truthOf(toQdimacs(source))).toBe(true);
  }
  expect(await qbf.evaluateByParts(or('a', 'b'), new Map(Object.entries({ a: 'false', b: 0 })))).toBe(false);
  expect(await truthOf(await qbf.readFormula(pathToFileURL('docs/examples/match.qdimacs')))).toBe(true);
});

test.each([undefined, null, 3, {}, [[1, 2]], Promise.resolve(TEXT), () => TEXT, 'dir/f.qdimacs'])(
  '%o is no formula',
  async (source) => {
    for (const call of [solve, check, Game.compile, qbf.evaluateByParts])
      await expect(call(source)).rejects.toThrow(InputError);
    for (const call of [parse, toQdimacs]) expect(() => call(source)).toThrow(InputError);
  },
);

test('a false or unknown answer is falsy as `truth`', async () => {
  expect(await solve('a & !a')).toMatchObject({ answer: 'false', truth: false });
  expect(await solve(TEXT, { timeout: 0 })).not.toHaveProperty('truth');
  expect(await qbf.generate('parity', { parameters: { size: 3 } })).toMatchObject({ truth: false });
});

test('connectives and quantifiers drop no operand', async () => {
  expect(await truthOf(xor(true, true, true))).toBe(true);
  expect(await truthOf(xor([true, false, true]))).toBe(false);
  expect(await truthOf(forall('x', 'y', or('x', not('x'))))).toBe(true);
  expect(await truthOf(forall(new Set(['x']), ['y'], or('x', 'y')))).toBe(false);
  expect(await truthOf(and([['a'], [[not('a')]]]))).toBe(false);
  const slips = [
    () => not('a', 'b'),
    () => iff('a', 'b', 'c'),
    () => implies('a', 'b', 'c'),
    () => ite('a', 'b', 'c', 'd'),
    () => ite('a', 'b'),
    () => forall('x'),
    () => exists('x', not('x'), not('y')),
    () => xor('a', undefined),
    () => xor(undefined, 'a'),
    () => and('a', 0),
  ];
  for (const slip of slips) expect(() => fromExpression(slip())).toThrow(InputError);
});

test('functions still serve as callbacks', async () => {
  expect(await truthOf([true, true, true].reduce(xor))).toBe(true);
  expect(await truthOf([true, false, false].reduce(iff))).toBe(true);
  expect(await truthOf([false, true].reduceRight(implies))).toBe(false);
  expect(await truthOf(and([false].map(not), Array.from([false], not)))).toBe(true);
  expect(await Promise.all([TEXT].map(parse).map(solve))).toMatchObject([{ truth: true }]);
  const builder = new FormulaBuilder();
  [[1], [-1, 2]].forEach(builder.addClause, builder);
  expect(toQdimacs(builder)).toContain('\n1 0\n-1 2 0\n');
});

test.each([
  [() => solve(TEXT, { timout: 1 }), /no option 'timout': did you mean 'timeout'/],
  [() => solve(TEXT, 10), /ignores 10/],
  [() => solve(TEXT, {}, { witness: true }), /extra argument/],
  [() => solve(TEXT, { certificate: 'out.aag' }), /true or false/],
  [() => solve(TEXT, { memoryLimit: '2G' }), /a number/],
  [() => solve(TEXT, { signal: 1000 }), /AbortSignal/],
  [() => parse('a', { encoding: 'tsetin' }), /tseitin\|polarity/],
  [() => check(TEXT, [1], { week: true }), /'weak'/],
  [() => qbf.generate('parity', { size: 3 }), /it takes parameters/],
  [() => Game.compile(TEXT, { metod: 'search' }), /'method'/],
  [() => qbf.evaluateByParts('a', { a: 'no' }), /counts as true/],
  [() => new IncrementalSolver().solve({ assume: [1] }), /it takes assumptions/],
  [() => new IncrementalSolver({ timeout: 1 }), /no options/],
  [() => new IncrementalSolver().push().push().pop(2), /one frame/],
  [() => new FormulaBuilder(TEXT), /extra argument/],
  ...['!x', '~x', 'x&y', 'x->y', 'false', 'not(x)'].map((name) => [
    () => solve(and('x', name)),
    /looks like/,
  ]),
])('slip %# goes on with one warning', async (call, message) => {
  await call();
  expect(warnings()).toEqual([expect.stringMatching(message)]);
});

test('a listener gets the warnings, and ordinary names get none', async () => {
  const heard = [];
  await solve(and('x[1]', "x'", 'at(1,2)', 'a-b', 'x=1'), { seeed: 1, onWarning: (one) => heard.push(one) });
  expect(heard).toEqual([{ message: expect.stringContaining("'seed'") }]);
});

test('options and lists get their plain meaning', async () => {
  const controller = new AbortController();
  controller.abort();
  expect((await solve(TEXT, { signal: controller })).reason).toBe('interrupted');
  expect(await solve(TEXT, { witness: 'false', timeout: null })).not.toHaveProperty('witness');
  await expect(solve(TEXT, { set: new Map([['no.such', 1]]) })).rejects.toThrow(qbf.OptionError);
  expect(toQdimacs(TEXT, 'one comment')).toMatch(/^c one comment\np/);
  expect((await Game.compile(TEXT)).moves('1 -2')).toEqual({ winner: 'exists', moves: [] });
  expect(() => new Game(parse(TEXT))).toThrow(InputError);

  const builder = new FormulaBuilder().quantify('forall', [1]).exists([2, 3]);
  builder.addClause(1, 2).addClause(new Set([-1, 3]));
  expect(toQdimacs(builder)).toBe('p cnf 3 2\na 1 0\ne 2 3 0\n1 2 0\n-1 3 0\n');
  expect(() => builder.clause([1], [2])).toThrow(InputError);

  const solver = new IncrementalSolver(parse(TEXT));
  for (const query of [[[-1]], [-1], [{ assumptions: -1 }], [new Set([-1]), { timeout: 60 }]])
    expect(await solver.solve(...query)).toEqual({ answer: 'false', truth: false, failed: [-1] });
});
