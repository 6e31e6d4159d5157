import { expect, test } from 'vitest';
import * as qbf from '../../src/portable.js';

const {
  add,
  and,
  array,
  at,
  enumeration,
  eq,
  exists,
  forall,
  fromExpression,
  gt,
  int,
  InputError,
  ite,
  le,
  solve,
  valueOf,
} = qbf;
const x = int('x', 1, 3);
const colour = enumeration('colour', ['red', 'green', 'blue']);

test('values come back in the shape of the variables', async () => {
  const grid = array('grid', [2, 2], (name) => int(name, -5, 5));
  const flags = array('flag', 2);
  const cells = grid.flat().map((cell, index) => eq(cell, index - 2));
  const result = await solve(and(cells, eq(colour, ite(flags[0], 'blue', 'red')), flags), { witness: true });
  expect(valueOf({ grid, flags, colour }, result)).toEqual({
    grid: [
      [-2, -1],
      [0, 1],
    ],
    flags: [true, true],
    colour: 'blue',
  });
  expect(valueOf(grid[1][1], result.values)).toBe(1);
  expect(result.witness).toContain('grid[0][1]=-1');
  expect(() => valueOf(x, result)).toThrow(/x has no value/);
  await expect(solve(eq(x, 1)).then((bare) => valueOf(x, bare))).rejects.toThrow(/witness: true/);
});

test('a free variable keeps to its domain, also where it is bound elsewhere or never read', async () => {
  const y = int('y', 0, 2);
  expect((await solve(and(eq(x, 4), forall(x, y, le(y, 2))))).truth).toBe(false);
  const { values } = await solve(and(gt(x, 2), forall(x, y, gt(x, 0)), le(int('z', 4, 6), 9)), {
    witness: true,
  });
  expect(values).toEqual({ x: 3, z: expect.toBeOneOf([4, 5, 6]) });
  // The condition reads the free `a`, which the inner quantifier must not capture.
  expect((await solve(exists(x, { where: 'a' }, forall('a', le(x, 3))))).truth).toBe(true);
});

test('names are kept on request', () => {
  const formula = exists(x, 'b', and('b', eq(x, 2)));
  expect(qbf.toQdimacs(formula, { names: true })).toMatch(
    /^c variable 1 x.0\nc variable 2 x.1\nc variable 3 b\np/,
  );
  expect(qbf.toQdimacs(formula)).toMatch(/^p cnf/);
  expect(qbf.toInfix(forall('a', exists('b', qbf.iff('a', 'b'))))).toBe('forall a.\nexists b.\n!(a ^ b)\n');
  expect(qbf.toQcir('forall a. a')).toBe('#QCIR-G14\nforall(a)\noutput(a)\n');
});

test('a move that hides an earlier one gets a warning', () => {
  const warnings = [];
  fromExpression(exists(x, forall(x, le(x, 3))), { onWarning: ({ message }) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('hides')]);
});

test.each([
  [() => int('x', 3, 1), /empty/],
  [() => int('x', 0, 1.5), /whole numbers/],
  [() => int('x', 5), /a name and two bounds/],
  [() => enumeration('e', ['a', 'a']), /twice/],
  [() => array('a', 3, 3), /list of sizes/],
  [() => array('a', [1e5, 1e5]), /limit/],
  [() => and(x), /not a number/],
  [() => x < 3, /operators do not work/],
  [() => eq(x, 0.5), /whole number/],
  [() => eq(x, 1, 2), /takes 2/],
  [() => eq(x, undefined), /not an expression/],
  [() => eq(colour, 'rde'), /no label in common/],
  [() => eq(colour, ite('a', 'red', 'rde')), /no enumeration has the label 'rde'/],
  [() => eq(colour, 1), /expected a label/],
  [() => le(add(colour, 1), 2), /not a label/],
  [() => eq(x, int('x', 1, 4)), /1..3 in one place/],
  [() => and('x', eq(x, 1)), /in one place/],
  [() => and('x.0', eq(x, 1)), /a bit of x/],
  [() => at(['a', 'b', 'c'], x), /may miss/],
  [() => qbf.atMost(['a', 'b'], 1), /a number first/],
  [() => qbf.atMost(1, x, 'a'), /not a number/],
  [() => le(qbf.sum(['a', 'b'], [1]), 1), /2 terms and 1 weights/],
  [() => forall(x, gt(x, 1), 'a'), /where/],
  [() => forall(x, { when: 'b' }, 'a'), /cannot name/],
])('slip %# is refused', (make, cause) => {
  expect(() => fromExpression(make())).toThrow(InputError);
  expect(() => fromExpression(make())).toThrow(cause);
});
