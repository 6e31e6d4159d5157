import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { matrixOf } from '../../src/certificates/hints/check-hints.js';
import { functionsFor } from '../../src/certificates/hints/functions.js';
import { runStages } from '../../src/certificates/hints/stages.js';
import { Mismatch } from '../../src/certificates/judgement.js';
import { certificateContent } from '../../src/certificates/write.js';
import { Random } from '../../src/collections/random.js';
import { solveByDiagrams } from '../../src/engines/core/bdd/plans.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { Circuit } from '../../src/formula/circuit.js';
import { parse } from '../../src/input/parse.js';
import { check } from '../../src/solver/checking/check.js';
import { InputError } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { boardGame } from '../support/board-games.js';
import { isWinningStrategy } from '../support/brute-force.js';
import { runEngine } from '../support/engine-suite.js';
import { bytesOf, damaged } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';

const search = (formula) =>
  runEngine(
    solveByDiagrams,
    formula,
    { goal: 'strategy', settings: { 'bdd.method': 'search' } },
    { slice: 5000 },
  ).strategy;

test('the hints of a board game come through AIGER, and agree with the SAT solver', async () => {
  const answers = new Set();
  for (let seed = 0; seed < 24; seed++) {
    const random = new Random(seed);
    const game = boardGame(random, random.between(2, 3), random.between(2, 3));
    const formula = seed % 2 ? game : parse(toQdimacs(game));
    const certificate = bytesOf(certificateContent(formula, search(formula), random.pick(['aag', 'aig'])));
    expect(certificate.includes('qbf-hints 1')).toBe(true);
    const result = await check(formula, certificate);
    expect(result, `seed ${seed}`).toMatchObject({ valid: true });
    expect(await check(formula, certificate, { ignoreHints: true })).toEqual(result);
    expect(await check(game, certificate)).toEqual(result);
    answers.add(`${seed % 2} ${result.answer}`);
  }
  expect(answers.size).toBe(4);
});

/** Changes the hints so that they stay well-formed. */
function forge(random, { order, stages, plays, matrix }) {
  const edge = () => random.below(2 * (matrix.gates.starts.length - 1));
  const variable = () => random.between(1, order.length);
  const node = random.below(plays.length / 3);
  random.pick([
    () => random.shuffle(order),
    () => (stages[variable()] = random.below(Math.max(...stages) + 2)),
    () => (plays[3 * node] = variable()),
    () => (plays[3 * node + random.between(1, 2)] = random.below(node + 2)),
    () => plays.subarray(3 * node + 1, 3 * node + 3).reverse(),
    () => (matrix.output = edge()),
    () => (matrix.definitions[variable()] = edge()),
  ])();
}

test('forged hints, with the functions that they describe, never pass for a strategy that loses', () => {
  const seen = { valid: 0, refused: 0 };
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const original = randomFormula(random, 3, 9);
    const formula = {
      ...original,
      literals: original.literals.map((literal) => literal ^ +random.chance(0.02)),
    };
    const { hints, player: winner } = search(original);
    const player = winner ^ +random.chance(0.2);
    if (random.chance(0.8)) forge(random, hints);
    const [meter, circuit, matrix] = [
      new Meter(),
      new Circuit(formula.variableCount),
      matrixOf(formula, hints),
    ];
    try {
      const staged = complete(runStages(formula, matrix, hints, meter));
      const functions = complete(functionsFor(formula, player, matrix, staged, circuit, meter));
      const strategy = { player, circuit, functions, hints };
      const { valid } = complete(checkStrategy(formula, strategy, meter));
      if (valid) expect(isWinningStrategy(formula, strategy), `seed ${seed}`).toBe(true);
      seen[valid ? 'valid' : 'refused']++;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
    }
  }
  expect(Math.min(seen.valid, seen.refused)).toBeGreaterThan(100);
});

test('a damaged file is malformed, invalid or still a winning strategy', async () => {
  for (let seed = 0; seed < 600; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 3, 8);
    const whole = bytesOf(certificateContent(formula, search(formula), 'aag'));
    const from = seed % 3 ? whole.indexOf('order') : 0;
    const file = Buffer.concat([whole.subarray(0, from), damaged(random, whole.subarray(from))]);
    const result = await check(formula, file).catch((error) => error);
    if (result instanceof Error) expect(result, `seed ${seed}`).toBeInstanceOf(InputError);
    else if (result.valid)
      expect(await check(formula, file, { ignoreHints: true }), `seed ${seed}`).toEqual(result);
  }
});

const COPY = '#QCIR-G14\nforall(x)\nexists(y)\noutput(-g)\ng = xor(x, y)\n';
const HINTED =
  'aag 1 1 0 2 0\n2\n2\n1\ni0 x\no0 y\no1 result\nc\nqbf-hints 1\norder 1 2\nstages 0 0\nplays\n2 1 0\n2 0 1\n1 2 3\nend\n';

test.each([
  ['end', 'end\nwritten by a solver', undefined],
  ['2\n2\n1', '2\n3\n1', 'another function for y'],
  ['1 2 3', '1 2 0', 'unanswered'],
  ['order 1 2', 'order 2 1', 'breaks their order'],
  ['order 1 2', 'order 1 2 3', 'for 3 variables'],
  ['stages 0 0', 'stages 1 1', 'not alone'],
])('hints with %j as %j are judged with the reason', async (before, after, reason) => {
  const result = await check(COPY, HINTED.replace(before, after));
  expect(result.reason).toEqual(reason && expect.stringContaining(reason));
});

test.each([
  ['hints 1', 'hints 2', 'version 2'],
  ['end\n', '', "'end' is missing"],
  ['order 1 2', 'order 1 1', 'each variable once'],
  ['1 2 3', '1 2 4', 'two earlier nodes'],
])('hints with %j as %j are malformed, unless they are ignored', async (before, after, cause) => {
  await expect(check(COPY, HINTED.replace(before, after))).rejects.toThrow(cause);
  expect(await check(COPY, HINTED.replace(before, after), { ignoreHints: true })).toMatchObject({
    valid: true,
  });
});
