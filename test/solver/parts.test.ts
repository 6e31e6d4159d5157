import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { Random } from '../../src/collections/random.js';
import { restrict } from '../../src/formula/restrict.js';
import { parse } from '../../src/portable.js';
import { Tree } from '../../src/solver/parallel/tree.js';
import { Race } from '../../src/solver/pipeline/race.js';
import { createRequest } from '../../src/solver/pipeline/request.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { expectSound } from '../support/engine-suite.js';
import { gateRichFormula } from '../support/gate-rich-formulas.js';
import { guardedCircuit } from '../support/guarded-circuits.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';
import { decideByParts } from '../support/splitting.js';
import { SEARCH_OPTIONS } from '../../src/engines/core/search/options.js';

const SEEDS = Number(process.env.QBF_SEEDS ?? 300);
const MAKERS = [
  (random) => randomFormula(random, 6, 13),
  (random) => gateRichFormula(random, 12),
  (random) => guardedCircuit(random, 5, 9),
];

test.each(['truth', 'move', 'strategy'])('deep trees of parts give the right %s', async (goal) => {
  const splitKinds = new Set();
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const formula = random.pick(MAKERS)(random);
    const { decision, stats } = await decideByParts(formula, goal, random);
    expect(decision.truth, `seed ${seed}`).toBe(bruteForce(formula));
    if (goal === 'strategy') {
      expect(decision.strategy.player).toBe(decision.truth ? 0 : 1);
      expect(complete(checkStrategy(formula, decision.strategy, new Meter())), `seed ${seed}`).toEqual({
        valid: true,
      });
    }
    // The oracle wants values for the variables of gates, where they share the outermost block.
    if (formula.circuit && formula.blocks.length === 1)
      expectSound(restrict(formula, decision.move ?? []), { truth: bruteForce(formula) }, 'truth');
    else if (goal !== 'strategy' || !formula.circuit) expectSound(formula, decision, goal, `seed ${seed}`);
    if (stats['parts.decided'] > 1) splitKinds.add(`${formula.blocks[0].player} ${decision.truth}`);
  }
  expect(splitKinds.size).toBe(4);
});

test('every first move that the search calls losing does lose, for either player', async () => {
  const heard = [0, 0];
  for (let seed = 0; seed < 5 * SEEDS; seed++) {
    const random = new Random(seed);
    const formula = random.pick(MAKERS)(random);
    const request = createRequest({ settings: randomSettings(random, SEARCH_OPTIONS) });
    const race = new Race(formula, request, createContext(), [{ engine: 'search', share: 1 }]);
    race.onLosingMove = (move) => {
      const { player } = formula.blocks[0];
      expect(bruteForce(restrict(formula, move)), `seed ${seed}`).toBe(player === 1);
      heard[player]++;
    };
    await race.run({});
  }
  expect(Math.min(...heard)).toBeGreaterThan(10);
});

test('a part stops mattering when its chooser has won elsewhere, but not when the opponent has', () => {
  const tree = new Tree(parse('p cnf 2 1\ne 1 0\na 2 0\n1 2 0\n'));
  const [yes, no] = tree.root.split(2);
  const [reply, other] = yes.split(4);
  tree.settle(reply, { truth: true, engine: 'search' });
  expect(tree.frontier().map((node) => node.path)).toEqual([[3], [2, 5]]);
  tree.settle(other, { truth: true, engine: 'search' });
  expect([no.matters, tree.root.truth]).toEqual([false, true]);
});
