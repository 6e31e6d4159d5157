/** What the page's worker does, without a browser. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { variablesByName } from '../../src/formula/formula.js';
import { literalOf } from '../../src/formula/literal.js';
import { Workbench } from '../../src/playground/worker/workbench.js';
import { check, fromExpression, parse, toInfix, toQdimacs } from '../../src/portable.js';
import { bruteForce, isWinningMove } from '../support/brute-force.js';
import { randomExpression } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';

async function solved(text) {
  const workbench = new Workbench();
  const reading = workbench.read({ text });
  return { workbench, reading, solution: await workbench.solve(), certificate: await workbench.certify() };
}

test('answers, moves, certificates and games agree with brute force', async () => {
  const seen = new Set();
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const text =
      seed % 3
        ? toQdimacs(randomFormula(random, 1, 9))
        : toInfix(fromExpression(randomExpression(random, { size: random.between(1, 5), prenex: true })));
    const formula = parse(text);
    const variables = variablesByName(formula);
    const literalsOf = ({ values }) =>
      values.items.map(([name, value]) => literalOf(variables.get(name), value));
    const { workbench, solution, certificate } = await solved(text);
    const truth = bruteForce(formula);
    expect(solution.truth, text).toBe(truth);
    expect(await check(text, certificate.text), text).toMatchObject({ valid: true, answer: `${truth}` });
    for (const { move } of [solution, certificate])
      if (move && !formula.circuit) expect(isWinningMove(formula, literalsOf(move)), text).toBe(true);

    let position = workbench.startGame();
    expect(position.user).toBe(truth ? 'forall' : 'exists');
    while (position.turn) {
      const entries = position.turn.items.map(({ name }) => [name, random.chance(0.5)]);
      workbench.play({});
      expect(workbench.undo(), text).toEqual(position);
      position = workbench.play(Object.fromEntries(entries));
      expect(position.moves.items.findLast(({ side }) => side === position.user).values.items).toEqual(
        entries,
      );
      seen.add(`${truth} ${seed % 3 ? 'clauses' : 'circuit'}`);
    }
    expect(bruteForce(formula, position.moves.items.flatMap(literalsOf)), text).toBe(truth);
  }
  expect(seen.size).toBe(4);
});

test('tic-tac-toe is played in cells, and a cell that is taken loses at once', async () => {
  const { workbench, reading, solution } = await solved(
    readFileSync('docs/examples/tic-tac-toe.qbf', 'utf8'),
  );
  expect(reading.prefix.items.map(({ side, names }) => `${side} ${names.items}`).slice(0, 2)).toEqual([
    'exists move[1]',
    'forall move[2]',
  ]);
  expect(solution).toMatchObject({ truth: false, move: undefined });
  const start = workbench.startGame();
  expect(start.turn.items).toEqual([
    { name: 'move[1]', domain: { low: 1, high: 9 }, suggested: 1, losing: [] },
  ]);
  expect(() => workbench.play({ 'move[1]': 10 })).toThrow('move[1] is in 1..9');
  // Only the centre holds the draw against a corner.
  const { moves, turn } = workbench.play({ 'move[1]': 1 });
  expect(moves.items.map(({ values }) => values.items)).toEqual([[['move[1]', 1]], [['move[2]', 5]]]);
  expect(turn.items[0]).toMatchObject({ suggested: 2, losing: [1, 5] });
  const end = workbench.play({ 'move[3]': 5 });
  expect([end.turn, end.moves.items.length]).toEqual([undefined, 3]);
  expect(() => workbench.play({})).toThrow('the game is over');
});

test('errors and warnings come with their places', () => {
  const workbench = new Workbench();
  expect(workbench.read({ text: 'forall x.\n  x & )' })).toEqual({
    remarks: [{ severity: 'error', message: expect.stringContaining("not ')'"), line: 2, column: 7 }],
  });
  expect(workbench.read({ text: 'forall x.\nx | y' }).remarks).toMatchObject([
    { severity: 'warning', line: 2 },
  ]);
});

test('long blocks are cut short, and still played whole', async () => {
  const { workbench, reading } = await solved('forall x[1..600]. exists __proto__. __proto__ <-> x[600]');
  expect(reading.prefix.items[0].names).toEqual({ items: ['x[1]', 'x[2]', 'x[3]'], more: 597 });
  expect(workbench.startGame().turn.more).toBe(100);
  expect(workbench.play({}).moves.items[1].values.items).toEqual([['__proto__', false]]);
});
