import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf } from '../../src/formula/formula.js';
import { SatSolver } from '../../src/sat/solver.js';
import { quantifierTree } from '../../src/structure/quantifier-tree.js';
import { groundExpansion, groundSize } from '../../src/transform/ground.js';
import { complete, Meter } from '../../src/work/task.js';
import { bruteForce, isWinningMove } from '../support/brute-force.js';
import { randomFormula } from '../support/random-formulas.js';

test('the expansion has the predicted size, the same truth, and models that are winning moves', () => {
  const meter = new Meter();
  for (let seed = 0; seed < 400; seed++) {
    const formula = randomFormula(new Random(seed));
    const ground = complete(groundExpansion(formula, meter));
    const tree = complete(quantifierTree(formula, meter));
    expect(ground.literals.length).toBe(complete(groundSize(formula, tree, meter)));
    expect(ground.player).not.toContain(1);
    const solver = new SatSolver(meter);
    solver.ensureVariables(ground.variableCount);
    for (const clause of clausesOf(ground)) solver.addClause(clause);
    const truth = complete(solver.solve());
    expect(truth, `seed ${seed}`).toBe(bruteForce(formula));
    if (!truth || formula.blocks[0].player === 1) continue;
    const valueOf = (number) => solver.modelValue(2 * ground.numbers.indexOf(number));
    const outer = [...formula.numbers.subarray(1, formula.blocks[0].last + 1)];
    const move = outer.map((number, index) => 2 * (index + 1) + (valueOf(number) ? 0 : 1));
    expect(isWinningMove(formula, move), `seed ${seed}`).toBe(true);
  }
});

function copying(count, linked) {
  const universals = Array.from({ length: count }, (_, index) => index + 1);
  const builder = new FormulaBuilder().forall(...universals).exists(...universals.map((u) => u + count));
  for (const u of universals) builder.clause(u, -(u + count)).clause(-u, u + count);
  if (linked) builder.addClause(universals.map((u) => u + count));
  return builder.build();
}

test('independent parts are expanded apart', () => {
  expect(complete(groundExpansion(copying(2000, false), new Meter())).clauseCount).toBe(4000);
});

test.each([30, 2000])('an expansion over %i universals is refused', (count) => {
  expect(() => complete(groundExpansion(copying(count, true), new Meter()))).toThrow(/the limit is/);
});
