import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf, literalName, ownCount } from '../../src/formula/formula.js';
import { parse } from '../../src/input/parse.js';
import { compileBase } from '../../src/strategies/compile.js';
import { showCount } from '../../src/strategies/count.js';
import { Game } from '../../src/strategies/game.js';
import { compiledGuide } from '../../src/strategies/guide.js';
import { Match } from '../../src/strategies/match.js';
import { InputError, OptionError } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { damaged } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';
import { bruteCount, randomQcir } from '../support/strategy-count.js';

const STORED = readFileSync(new URL('version-1.base', import.meta.url), 'utf8');
const NIM = readFileSync(new URL('../../docs/examples/nim.qcir', import.meta.url));

const anyFormula = (random) =>
  random.chance(0.3) ? parse(randomQcir(random, random.between(1, 5))) : randomFormula(random, 1, 7);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** From the short form `a1 e2 : (1 2)(-1 -2)`. */
function formulaOf(text) {
  const builder = new FormulaBuilder();
  for (const [, kind, number] of text.matchAll(/([ae])(\d+)/g)) builder.quantify(+(kind === 'a'), [+number]);
  for (const [, clause] of text.matchAll(/\((.*?)\)/g))
    builder.addClause(clause.split(' ').filter(Boolean).map(Number));
  return builder.build();
}

const playsOf = ({ play, replies }) =>
  replies.length === 0
    ? [play]
    : replies.flatMap(({ to, reply }) => playsOf(reply).map((rest) => [...play, to, ...rest]));

describe.each(['elimination', 'search'])('compiled by %s', (method) => {
  test('moves and counts equal brute force after every reachable history, also from the stored form', async () => {
    for (let seed = 0; seed < 250; seed++) {
      const formula = anyFormula(new Random(seed));
      const compiled = await Game.compile(formula, { method });
      const game = seed % 2 ? compiled : Game.fromText(compiled.toText());
      const truth = bruteForce(formula);
      const names = (literals) => literals.map((literal) => literalName(formula, literal));
      const outer = formula.blocks[0];
      let firstMoves = 0n;
      const walk = (history) => {
        const variable = history.length + 1;
        if (history.length === Math.min(outer.last, ownCount(formula)) && outer.player === +!truth)
          firstMoves++;
        if (variable > ownCount(formula)) return;
        const literals = [2 * variable + 1, 2 * variable];
        const winning = literals.filter(
          (literal) => bruteCount(formula, [...history, literal]) > 0n === truth,
        );
        expect(game.moves(names(history)).moves, `seed ${seed}`).toEqual(names(winning));
        for (const literal of literals) {
          if (winning.includes(literal)) walk([...history, literal]);
          else expect(game.moves(names([...history, literal])).lostBy).toBe(literalName(formula, literal));
        }
      };
      walk([]);
      expect(game.winner).toBe(truth ? 'exists' : 'forall');
      expect(await Promise.all([game.count(), game.countFirstMoves()]), `seed ${seed}`).toEqual([
        bruteCount(formula),
        firstMoves,
      ]);
    }
  });

  test('the list holds every winning strategy once', async () => {
    let listed = 0;
    for (let seed = 0; seed < 200; seed++) {
      const formula = randomFormula(new Random(seed), 1, 6);
      if (bruteCount(formula) > 100n) continue;
      const trees = [...(await Game.compile(formula, { method })).strategies()];
      expect(BigInt(trees.length)).toBe(bruteCount(formula));
      expect(new Set(trees.map((tree) => JSON.stringify(tree))).size).toBe(trees.length);
      const wins = (play) =>
        [...clausesOf(formula)].every((clause) => clause.some((l) => play.includes(literalName(formula, l))));
      expect(trees.flatMap(playsOf).every(wins)).toBe(true);
      listed += trees.length;
    }
    expect(listed).toBeGreaterThan(300);
  });

  test('a match is never lost to a random opponent, and is called decided only when it is', () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = new Random(seed);
      const formula = randomFormula(random, 1, 12);
      const match = new Match(compiledGuide(complete(compileBase(formula, new Meter(), method))));
      for (match.playWinner(); match.guide.victorAfter(match.history) === undefined; match.playWinner())
        match.playOpponent(random.pick(['0', '1']));
      const truth = bruteForce(formula);
      const handedOver = { ...formula, player: formula.player.map(() => +truth) };
      expect(bruteForce(handedOver, match.history), `seed ${seed}`).toBe(truth);
    }
  });

  test.each([
    ['a1 e2 a3 e4 : (2 3)(-2 -3 4)(-2 3 1 4)(-2 3 -1 -4)', 1n],
    ['e1 a2 e3 : (1 2)(-2 3)', 2n],
    ['a1 e2 e3 : (1 2)(-1 -2)(2 3)(-2 -3)', 1n],
    ['e1 e2 : (1 -2)', 3n],
    ['a1 e2 a3 e4 : (2 -3)(1 -4)', 4n],
    ['a1 e2 : (1 2)', 2n],
    ['a1 a2 e3 :', 16n],
    [':', 1n],
    ['e1 : ()', 0n],
  ])('%s has %s strategies', async (text, count) => {
    expect(await (await Game.compile(formulaOf(text), { method })).count()).toBe(count);
  });

  test('in Nim, the winning moves are those that leave heaps whose exclusive or is 0', async () => {
    const game = await Game.compile(NIM, { method });
    const spell = (who, heap, take) =>
      [
        ['h2', heap & 2],
        ['h1', heap & 1],
        ['t2', (take - 1) & 2],
        ['t1', (take - 1) & 1],
      ].map(([name, value]) => `${value ? '' : '-'}${who}_${name}`);
    const all = range(0, 3).flatMap((heap) => range(1, 4).map((take) => [heap, take]));
    const walk = (heaps, history, turn) => {
      for (const [heap, take] of all) {
        const next = [...history, ...spell(`${turn % 2 ? 'bob' : 'ann'}${1 + (turn >> 1)}`, heap, take)];
        const left = heaps.with(heap, heaps[heap] - take);
        const good = left[heap] >= 0 && (turn % 2 === 1 || left.reduce((a, b) => a ^ b) === 0);
        if (turn % 2 === 0) expect(game.moves(next).lostBy === undefined).toBe(good);
        if (good) walk(left, next, turn + 1);
      }
    };
    walk([1, 2, 3, 4], [], 0);
    expect(await game.countFirstMoves()).toBe(1n);
  });
});

test('the clause form of Nim compiles too, and has as many strategies as its circuit', async () => {
  const counts = [NIM, toQdimacs(parse(NIM))].map(async (text) => (await Game.compile(text)).count());
  expect((await counts[1]).log2).toBeCloseTo((await counts[0]).log2, 6);
});

test('a count too large to print comes as its logarithm', async () => {
  const countWith = async (universals) => {
    const builder = new FormulaBuilder()
      .exists(9001)
      .forall(...range(1, universals))
      .exists(9002, 9003)
      .clause(9002, 9003);
    return (await Game.compile(builder.build())).count();
  };
  expect(await countWith(10)).toBe(2n * 3n ** 1024n);
  expect((await countWith(20)).log2).toBeCloseTo(1 + 2 ** 20 * Math.log2(3), 3);
  expect(showCount(await countWith(20))).toMatch(/^2\^1661954\.\d+$/);
  expect(showCount(await countWith(2000))).toBe('>2^1.8e+308');
});

test('a strategy too large to list is refused', async () => {
  const game = await Game.compile(
    new FormulaBuilder()
      .forall(...range(1, 40))
      .exists(41)
      .build(),
  );
  expect(() => game.strategies().next()).toThrow('the limit');
});

test('an illegal history is told so', async () => {
  const game = await Game.compile(formulaOf('e1 e2 a3 e4 : (1 2 4)'));
  expect(game.moves([2, -1]).next).toEqual({ variable: '3', player: 'forall' });
  for (const history of [[2], [1, 1], [1, 3, 2], [1, 2, 4], [9]])
    expect(() => game.moves(history)).toThrow(OptionError);
});

test('a file of version 1 stays readable, and a later version is refused', async () => {
  const game = Game.fromText(STORED);
  expect(await game.count()).toBe(4n);
  expect(game.moves(['-a', 'd', 'e']).moves).toEqual(['-f']);
  expect(game.moves(['a', 'd', 'e']).moves).toEqual(['-f', 'f']);
  expect(() => Game.fromText(STORED.replace('base 1', 'base 3'))).toThrow('version 3');
  expect(() => Game.fromText(STORED.replace('end\n', ''))).toThrow('ends too early');
});

test('a damaged base is refused or answers, but never crashes', async () => {
  const text = (
    await Game.compile(formulaOf('a1 e2 a3 e4 e5 : (2 3)(-2 -3 4)(-2 3 1 4)(-2 3 -1 -4)(5 4 1)'))
  ).toText();
  for (let seed = 0; seed < 2000; seed++) {
    try {
      const game = Game.fromText(Buffer.from(damaged(new Random(seed), text)).toString());
      expect(typeof (await game.count())).toBe('bigint');
      game.strategies().next();
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
    }
  }
});
