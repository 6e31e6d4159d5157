import { expect, test } from 'vitest';
import { InputError, OptionError, solve, WinningStrategy } from '../../src/portable.js';

const strategyOf = async (text) =>
  WinningStrategy.fromCertificate(text, (await solve(text, { certificate: true })).certificate);

test("a history may hold the strategy's own moves, but no others in their place", async () => {
  const strategy = await strategyOf(
    'forall a. exists b, c. forall d. exists e. (a <-> b) & (c <-> !a) & (e <-> (d & b))',
  );
  expect(strategy.nextMove(['a'])).toEqual(['b', '-c']);
  expect(strategy.nextMove('a', 'b')).toEqual(['-c']);
  for (const history of [['a', 'd'], ['a', 'b', '-c', 'd'], 'a b d'])
    expect(strategy.nextMove(history)).toEqual(['e']);
  expect(strategy.nextMove('a b -c d e')).toEqual([]);
  expect(() => strategy.nextMove('a b -c')).toThrow('the opponent has yet to set d');
  expect(() => strategy.nextMove('a -b -c d')).toThrow('plays b and not -b');
});

test('moves go in and come out as values', async () => {
  const strategy = await strategyOf(
    'forall x in 1..5. exists y in 1..5. forall c in {red, blue}. exists hot. x + y == 6 & (hot <-> c == red)',
  );
  for (let x = 1; x <= 5; x++) {
    expect(strategy.nextMove({ x })).toEqual({ y: 6 - x });
    expect(strategy.nextMove(`x = ${x}`)).toEqual([`y=${6 - x}`]);
    expect(strategy.nextMove({ c: 'red', x, y: 6 - x })).toEqual({ hot: true });
  }
  expect(() => strategy.nextMove({})).toThrow('the opponent has yet to set x');
  for (const history of [{ x: 6 }, { z: 1 }, { x: 1, y: 1, c: 'red' }, ['x=1', 'x=2']])
    expect(() => strategy.nextMove(history)).toThrow(OptionError);
});

test('numbered variables have values too, and slips get an error', async () => {
  const text = 'p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n';
  expect((await strategyOf(text)).nextMove({ 1: true })).toEqual({ 2: true });
  expect(() => WinningStrategy.fromCertificate(text, undefined)).toThrow(InputError);
  expect(() => new WinningStrategy()).toThrow(InputError);
});

test("the library's certificate has no blank line, which AIGER forbids", async () => {
  const { certificate } = await solve('forall x. exists y. x <-> y', { certificate: true });
  expect(certificate).toBe('aag 1 1 0 2 0\n2\n2\n1\ni0 x\no0 y\no1 result\n');
});
