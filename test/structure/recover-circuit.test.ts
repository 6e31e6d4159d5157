import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { valueOf } from '../../src/formula/circuit.js';
import { clausesOf } from '../../src/formula/formula.js';
import { findGates } from '../../src/structure/find-gates.js';
import { recoverCircuit } from '../../src/structure/recover-circuit.js';
import { complete, Meter } from '../../src/work/task.js';
import { randomFormula } from '../support/random-formulas.js';

test('the circuit holds exactly when some values of the defined variables satisfy the clauses', () => {
  for (let seed = 0; seed < 1500; seed++) {
    const formula = randomFormula(new Random(seed), 1, 9);
    const oneSided = seed % 4 > 0;
    const { gates, output, definitions } = complete(recoverCircuit(formula, new Meter(), { oneSided }));
    const variables = [...definitions.keys()].slice(1);
    const defined = variables.filter((variable) => definitions[variable] !== 2 * variable);
    for (const variable of defined) {
      const reads = gates.cone([definitions[variable]]);
      const illegal = (input) => formula.depth[input] > formula.depth[variable] || defined.includes(input);
      expect(formula.player[variable]).toBe(0);
      expect(variables.filter((input) => reads[input] && illegal(input))).toEqual([]);
    }
    const clauses = [...clausesOf(formula)];
    const satisfies = (values) =>
      clauses.every((clause) => clause.some((literal) => valueOf(values, literal)));
    let sound = true;
    for (let bits = 0; bits < 2 ** variables.length; bits++) {
      const values = definitions.map((_, variable) => ((bits << 1) >> variable) & 1);
      const nodes = gates.evaluate(values);
      const completed = definitions.map((edge) => +valueOf(nodes, edge));
      sound &&= valueOf(nodes, output) === satisfies(completed);
      if (satisfies(values)) sound &&= valueOf(nodes, output) && (oneSided || `${values}` === `${completed}`);
    }
    expect(sound, `seed ${seed}`).toBe(true);
  }
});

// prettier-ignore
test.each([
  ['and', [[-4, 1], [-4, -2], [4, -1, 2]]],
  ['and', [[4, -1], [4, -2], [4, -3], [-4, 1, 2, 3]]],
  ['and', [[4, 1], [-4, -1]]],
  ['xor', [[-4, 1, 2], [-4, -1, -2], [4, -1, 2], [4, 1, -2]]],
  ['xor', [[4, 1, 2], [4, -1, -2], [-4, -1, 2], [-4, 1, -2]]],
  ['ite', [[-4, -1, 2], [-4, 1, 3], [4, -1, -2], [4, 1, -3]]],
  ['one-sided', [[-4, 1, 2], [-4, 3], [4]]],
])('finds the %s gate in %j, unless its inputs come later', (kind, clauses) => {
  const kindsUnder = (builder) => {
    for (const clause of clauses) builder.addClause(clause);
    return complete(findGates(builder.build(), new Meter())).map((gate) => gate.kind);
  };
  expect(kindsUnder(new FormulaBuilder().forall(1, 2, 3).exists(4))).toEqual([kind]);
  expect(kindsUnder(new FormulaBuilder().exists(4).forall(1, 2, 3))).toEqual([]);
});
