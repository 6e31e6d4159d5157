import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { fewExists, fewExistsApplies } from '../../src/engines/core/few-exists/few-exists.js';
import { fewExistsRow } from '../../src/engines/core/few-exists/row.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { restrict } from '../../src/formula/restrict.js';
import { range } from '../../src/generators/generator.js';
import { generated } from '../generators/support.js';
import { trap } from '../structure/support.js';
import { engineSuite, expectSound, runEngine } from '../support/engine-suite.js';

engineSuite(fewExistsRow, { decides: 0.4 });

test('it agrees with brute force where there are many universals', () => {
  const answers = new Set();
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const builder = new FormulaBuilder().forall(...range(8, 4)).exists(1, 2, 3);
    const draw = (count, low, high) =>
      range(count).map(() => random.between(low, high) * random.pick([1, -1]));
    for (let left = random.between(2, 14); left > 0; left--) {
      builder.addClause([...draw(random.between(1, 2), 1, 3), ...draw(random.between(1, 3), 4, 11)]);
    }
    const formula = builder.build();
    const goal = seed % 2 ? 'strategy' : 'move';
    const verdict = runEngine(fewExists, formula, { seed, goal });
    expectSound(formula, verdict, goal);
    answers.add(verdict.truth);
  }
  expect(answers.size).toBe(2);
});

test('one existential is no trap', () => {
  expect(runEngine(fewExists, trap('fewexist-k1-trap.true')).truth).toBe(true);
});

test('groups with many disjoint clauses need no branch', () => {
  const builder = new FormulaBuilder().forall(...range(2000, 4)).exists(1, 2, 3);
  for (let index = 0; index < 1000; index++) {
    builder.clause(
      4 + 2 * index,
      -5 - 2 * index,
      ...range(3).map((bit) => ((index >> bit) & 1 ? 1 : -1) * (bit + 1)),
    );
  }
  const formula = builder.build();
  const stats = {};
  const { truth, move } = runEngine(fewExists, formula, { stats });
  expect([truth, stats['few-exists.branches'], fewExistsApplies(formula)]).toEqual([false, 0, true]);
  const rest = restrict(formula, move);
  const bareCores = range(rest.clauseCount).map((clause) =>
    rest.literals.slice(rest.starts[clause], rest.starts[clause + 1]),
  );
  expect(new Set(bareCores.filter((clause) => clause.length === 3).map(String)).size).toBe(8);
});

test('it declines more blocks', () => {
  const { formula } = generated('equality');
  expect([runEngine(fewExists, formula), fewExistsApplies(formula)]).toEqual([undefined, false]);
});
