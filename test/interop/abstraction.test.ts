/** Mid-sized formulas, on which learning has room to go wrong, against DepQBF and CaDiCaL. */
import { expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { Random } from '../../src/collections/random.js';
import { abstraction } from '../../src/engines/core/abstraction/engine.js';
import { ABSTRACTION_OPTIONS } from '../../src/engines/core/abstraction/options.js';
import { restrict } from '../../src/formula/restrict.js';
import { SatSolver } from '../../src/sat/solver.js';
import { complete, Meter } from '../../src/work/task.js';
import { run } from '../support/cli.js';
import { depqbf } from '../support/depqbf.js';
import { runEngine } from '../support/engine-suite.js';
import { randomFormula, randomSettings } from '../support/random-formulas.js';

test('abstraction agrees with DepQBF, and its moves and strategies win', () => {
  const answers = { true: 0, false: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 25, 90);
    const goal = random.pick(['move', 'move', 'strategy']);
    const settings = randomSettings(random, ABSTRACTION_OPTIONS);
    const verdict = runEngine(abstraction, formula, { goal, settings }, { slice: 500, ticks: 5_000_000 });
    const truth = depqbf(formula);
    if (!verdict || truth === undefined) continue;
    expect(verdict.truth, `seed ${seed}`).toBe(truth);
    if (goal === 'strategy')
      expect(complete(checkStrategy(formula, verdict.strategy, new Meter())).valid).toBe(true);
    else if (outerPlayerWins(formula, truth)) expect(depqbf(restrict(formula, verdict.move))).toBe(truth);
    answers[truth]++;
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(15);
});

test('the SAT solver agrees with CaDiCaL as clauses and units arrive', () => {
  const signed = (literal) => (literal & 1 ? -1 : 1) * (literal >> 1);
  const cadical = (clauses) => {
    const lines = clauses.map((clause) => `${clause.map(signed).join(' ')} 0\n`);
    const input = `p cnf 180 ${lines.length}\n${lines.join('')}`;
    return { 10: true, 20: false }[run('cadical', ['-q', '-n'], { input }).status];
  };
  let conflicts = 0;
  for (let seed = 0; seed < 4; seed++) {
    const random = new Random(seed);
    const literals = (count) => Array.from({ length: count }, () => random.between(2, 361));
    const solver = new SatSolver(new Meter());
    const clauses = [];
    for (let round = 0; round < 20; round++) {
      for (let added = 0; added < (round === 0 ? 650 : 5); added++) {
        clauses.push(literals(round > 0 && random.chance(0.1) ? random.between(1, 2) : 3));
        solver.addClause(clauses.at(-1));
      }
      const assumptions = literals(random.below(5));
      const satisfiable = complete(solver.solve(assumptions));
      const units = (satisfiable ? assumptions : solver.failedAssumptions()).map((literal) => [literal]);
      expect(cadical([...clauses, ...units]), `seed ${seed}`).toBe(satisfiable);
    }
    conflicts += solver.conflicts;
  }
  expect(conflicts).toBeGreaterThan(10_000);
});
