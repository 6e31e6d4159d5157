import { expect, test } from 'vitest';
import { Computation } from '../../src/engines/papers/asp/computation.js';
import { asp } from '../../src/engines/papers/asp/engine.js';
import { aspRow } from '../../src/engines/papers/asp/row.js';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { rule, term } from '../../src/formula/logic-program.js';
import { parse } from '../../src/input/parse.js';
import { createContext } from '../../src/work/context.js';
import { GaveUp } from '../../src/work/errors.js';
import { complete } from '../../src/work/task.js';
import { engineSuite } from '../support/engine-suite.js';
import { randomFormula } from '../support/random-formulas.js';
import { randomQcir } from '../support/strategy-count.js';

engineSuite(aspRow, {
  rounds: 300,
  formulas: (random) => (random.chance(0.25) ? parse(randomQcir(random, 5)) : randomFormula(random, 1, 8)),
});

test('the computation finds a stable model of a ground program exactly if there is one', () => {
  const answers = { true: 0, false: 0 };
  for (let seed = 0; seed < 1000; seed++) {
    const random = new Random(seed);
    const some = (most) => Array.from({ length: random.between(0, most) }, () => random.below(5));
    const rules = Array.from({ length: random.between(2, 8) }, () => [random.below(6), some(1), some(2)]);
    const isStable = (model) => {
      let derived = 0;
      for (let round = 0; round < 6; round++) {
        for (const [head, positive, negative] of rules) {
          if (positive.every((a) => (derived >> a) & 1) && !negative.some((a) => (model >> a) & 1))
            derived |= 1 << head;
        }
      }
      return derived === model;
    };
    const atom = (index) => term(`p${index}`);
    const program = rules.map(([head, positive, negative]) =>
      rule(head < 5 ? atom(head) : undefined, positive.map(atom), negative.map(atom)),
    );
    const expected = [...Array(32).keys()].some(isStable);
    expect(complete(new Computation(program, createContext()).findsModel()), `seed ${seed}`).toBe(expected);
    answers[expected]++;
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(100);
});

test('it gives up on a formula with too many ground rules', () => {
  const universals = Array.from({ length: 21 }, (_, index) => index + 1);
  const formula = new FormulaBuilder().quantify(1, universals).exists(22).clause(1, 22).build();
  expect(() => complete(asp(formula, createContext()))).toThrow(GaveUp);
});
