/** Compiled against the built declarations by interop/types.test.ts, and never run. */
import * as qbf from 'qbf';

const { add, and, array, enumeration, eq, exists, forall, int, ite, le, not, solve, valueOf } = qbf;

type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? false : true) : false) : false;
declare function is<Wanted>(): <Given>(given: Given) => Same<Given, Wanted>;

const move = int('move', 1, 9);
const colour = enumeration('colour', ['red', 'green']);
const flags = array('flag', 3);
const grid = array('grid', [2, 2], (name) => int(name, 0, 3));
const rule = and(
  eq(colour, 'red'),
  eq(colour, ite('a', 'red', 'green')),
  qbf.atMost(1, flags),
  le(qbf.sum(flags, [1, 2, 3]), 4),
);
const result = await solve(
  exists(move, colour, grid, { where: le(add(move, 'a'), 3) }, forall(flags, rule)),
  { witness: true },
);
const solver = new qbf.IncrementalSolver()
  .exists(1, move, flags)
  .add(le(ite('a', move, 2), qbf.at(grid[0], 1)));

export const inferred: true[] = [
  is<number>()(valueOf(move, result)),
  is<'red' | 'green'>()(valueOf(colour, result.values)),
  is<{ flags: boolean[]; grid: number[][] }>()(valueOf({ flags, grid }, result)),
  is<[number, boolean]>()(valueOf([move, 'a'], await solver.solve({ assumptions: { move: 4 } }))),
  is<number[] | undefined>()((await solver.solve({ assumptions: [1] })).failed),
  is<boolean | undefined>()((await solver.solve(flags)).truth),
];

// @ts-expect-error: no such label
eq(colour, 'blue');
// @ts-expect-error: a number is no formula
and(move);
// @ts-expect-error: labels have no order
le(colour, 1);

// The functions still serve as callbacks.
const formulas: qbf.Expression[] = flags.map(not);
export const folded = [formulas.reduce(qbf.xor), formulas.reduce(qbf.iff), formulas.reduce(qbf.implies)];
