import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { evidenceReader } from '../../src/certificates/read.js';
import { playableStrategy } from '../../src/certificates/winning-strategy.js';
import { readWhole } from '../../src/formats/collecting.js';
import { Game, InputError, OptionError, solve } from '../../src/portable.js';
import { certifiedGuide } from '../../src/strategies/guide.js';
import { Match } from '../../src/strategies/match.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { damaged } from '../support/evidence.js';
import { randomFormula } from '../support/random-formulas.js';

const STORED = readFileSync(new URL('version-2.base', import.meta.url), 'utf8');

test('the winning values are those that plain JavaScript finds, for either winner', async () => {
  for (const [bound, head, negation] of [3, 5, 6].flatMap((n) => [
    [n, `forall x in 1..${n}. exists y in -1..${n}.`, ''],
    [n, `exists x in 1..${n}. forall y in -1..${n}.`, '!'],
  ])) {
    const game = Game.fromText((await Game.compile(`${head} ${negation}(y >= x | y == 0)`)).toText());
    const range = (low) => Array.from({ length: bound - low + 1 }, (_, at) => low + at);
    expect(game.moves().values).toEqual(range(1).map((x) => ({ x })));
    for (const x of range(1)) {
      expect(game.moves(`x=${x}`).moves).toEqual([0, ...range(x)].map((y) => `y=${y}`));
      expect(game.moves(`x=${x}`, 'y=-1').lostBy).toBe('y=-1');
    }
    expect(() => game.moves('x=0')).toThrow(OptionError);
    expect(() => game.moves('y=0')).toThrow('it skips x');
  }
});

test('a huge range is listed in part', async () => {
  const game = await Game.compile('exists x in 0..1000000000. forall y in 0..1000000000. x != 7');
  for (const { moves, truncated } of [game.moves(), game.moves('x=1')])
    expect([new Set(moves).size, truncated]).toEqual([4096, true]);
});

test('a file of version 2 keeps its domains, and is read or refused when damaged', () => {
  const game = Game.fromText(STORED);
  expect(game.toText()).toBe(STORED);
  expect(game.moves({ size: 3 }).values).toEqual([{ colour: 'green' }, { colour: 'blue' }]);
  for (const fault of ['"size",1,9', '"size",3,1', '"colour",1,3', '"size","1",3', '"size"', '1'])
    expect(() => Game.fromText(STORED.replace('"size",1,3', fault)), fault).toThrow(InputError);
  for (let seed = 0; seed < 500; seed++) {
    try {
      Game.fromText(damaged(new Random(seed), STORED)).moves();
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
    }
  }
});

test('a certificate never loses a match, whatever is taken back', async () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 1, 12);
    const { certificate, truth } = await solve(formula, { certificate: true });
    const strategy = complete(
      playableStrategy(formula, readWhole(evidenceReader(), certificate), new Meter()),
    );
    const guide = certifiedGuide(formula, strategy);
    const match = new Match(guide);
    for (match.playWinner(); guide.victorAfter(match.history) === undefined; match.playWinner()) {
      if (random.chance(0.3)) match.undo();
      else match.playOpponent(random.pick(['0', '1']));
    }
    expect(guide.victorAfter(match.history), `seed ${seed}`).toBe(guide.winner);
    const handedOver = { ...formula, player: formula.player.map(() => +truth) };
    expect(bruteForce(handedOver, match.history), `seed ${seed}`).toBe(truth);
  }
});
