import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { literalName, outerVariables } from '../../src/formula/formula.js';
import { check } from '../../src/solver/checking/check.js';
import { InputError } from '../../src/work/errors.js';
import { isWinningMove } from '../support/brute-force.js';
import { damaged } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';

/** Only 1 -2 wins. */
const GAME = 'p cnf 3 4\ne 1 2 0\na 3 0\n1 3 0\n1 -3 0\n-2 3 0\n-2 -3 0\n';

const STYLES = [
  'c SAT\ns cnf 1 3 4\nV 1 0\nV -2 0\n',
  's cnf 1 3 4\nV 1 0\nV -2 0\nc Satisfiable\n',
  '1 -2 0\nSAT\n',
  'SAT\r\nV 1 -2\r\n',
  's SATISFIABLE\nv -2 1 0\n',
  '1 -2',
  'o 3\no 0\ns cnf 1 3 4\nV 1 0\nV -2 0\n',
  '{"answer":"true","witness":[1,"-2"]}',
];

test('a move, whole or partial, passes exactly if it wins however it is completed', async () => {
  let valid = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 1, 8);
    const move = outerVariables(formula).flatMap((v) =>
      random.chance(0.85) ? [2 * v + random.below(2)] : [],
    );
    const result = await check(
      formula,
      `V ${move.map((literal) => literalName(formula, literal)).join(' ')} 0`,
    );
    expect(result.valid, `seed ${seed}`).toBe(isWinningMove(formula, move));
    valid += +result.valid;
  }
  expect(valid).toBeGreaterThan(30);
});

test.each(STYLES)('the style %j is read', async (witness) => {
  expect(await check(GAME, witness)).toEqual({ valid: true, kind: 'witness', answer: 'true' });
  expect(await check(GAME, witness.replace('-2', '2'))).toMatchObject({ valid: false });
});

test.each([
  ['V 1 0', 'leaves out'],
  ['V 1 -2 3 0', 'belongs to the loser'],
  ['V 1 -1 0', 'both ways'],
  ['V 9 0', 'no variable'],
  ['s cnf 0 3 4', 'the formula is true'],
  ['s cnf 0 3 4\nV 1 0', 'belongs to the loser'],
])('%j is invalid', async (witness, reason) => {
  expect((await check(GAME, witness)).reason).toContain(reason);
});

test.each([
  ['V m = 0', true],
  ['V m=0 0', true],
  ['V m = 2', false],
  ['V m = 3', false],
])('%j sets an integer', async (witness, valid) => {
  expect(await check('exists m in 0..2. forall k in 0..1. m <= k', witness)).toMatchObject({ valid });
});

test('a move may reach past a block only if that block is idle', async () => {
  const formula = (clause) => `p cnf 3 2\ne 1 0\na 2 0\ne 3 0\n1 2 0\n${clause} 0\n`;
  expect(await check(formula('3'), 'V 1 3 0')).toMatchObject({ valid: true });
  expect(await check(formula('3'), 'V 1 -3 0')).toMatchObject({ valid: false });
  expect((await check(formula('2 3'), 'V 1 3 0')).reason).toBe('3 is not in the outermost block');
});

test.each(['', 's cnf -1 3 4', 'SAT\nUNSAT', GAME, '{', '{"answer":"unknown"}'])(
  '%j is no evidence',
  async (text) => {
    await expect(check(GAME, text)).rejects.toThrow(InputError);
  },
);

test('damaged witnesses never crash the reader', async () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const result = await check(GAME, damaged(random, random.pick(STYLES))).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
    else if (result.valid) expect(result.answer).toBe('true');
  }
});
