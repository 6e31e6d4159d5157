import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { ABSTRACTION_OPTIONS } from '../../src/engines/core/abstraction/options.js';
import { outerVariables } from '../../src/formula/formula.js';
import { parse } from '../../src/input/parse.js';
import { allWinningMoves } from '../../src/solver/questions/all-moves.js';
import { createContext } from '../../src/work/context.js';
import { complete } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';

function expectAllMoves(formula, settings = {}) {
  const moves = [];
  const verdict = complete(allWinningMoves(formula, createContext({ settings }), (move) => moves.push(move)));
  const outer = outerVariables(formula);
  const expected = Array.from({ length: 2 ** outer.length }, (_, bits) =>
    outer.map((variable, index) => 2 * variable + ((bits >> index) & 1)),
  ).filter((move) => bruteForce(formula, move) === (formula.blocks[0].player === 0));
  expect(moves.map(String).sort()).toEqual(expected.map(String).sort());
  expect(verdict).toEqual({ truth: bruteForce(formula), move: moves[0] });
  return moves.length;
}

test('lists just the winning moves, once each, for either player', () => {
  const listed = [0, 0];
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 1, 9);
    listed[formula.blocks[0].player] += expectAllMoves(formula, randomSettings(random, ABSTRACTION_OPTIONS));
  }
  expect(Math.min(...listed)).toBeGreaterThan(100);
});

test('a move in a circuit names no gate', () => {
  expect(expectAllMoves(parse('#QCIR-G14\nexists(a, b, c)\noutput(g)\ng = xor(a, b)\n'))).toBe(4);
});
