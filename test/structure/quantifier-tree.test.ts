import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { clausesOf } from '../../src/formula/formula.js';
import { parse } from '../../src/input/parse.js';
import { quantifierTree } from '../../src/structure/quantifier-tree.js';
import { summarizeTree } from '../../src/structure/tree-report.js';
import { complete, Meter } from '../../src/work/task.js';
import { randomFormula } from '../support/random-formulas.js';

test('the path above a clause follows the prefix and holds every variable that reduction leaves', () => {
  for (let seed = 0; seed < 300; seed++) {
    const formula = randomFormula(new Random(seed), 1, 20);
    const tree = complete(quantifierTree(formula, new Meter(), { linear: seed % 5 === 0 }));
    [...clausesOf(formula)].forEach((clause, index) => {
      const path = [];
      for (let node = tree.homes[index]; node !== 0; node = tree.parents[node])
        path.push(tree.variables[node]);
      expect(path).toEqual([...new Set(path)].sort((a, b) => b - a));
      const variables = [...clause].map((literal) => literal >> 1);
      const innermost = Math.max(0, ...variables.filter((variable) => formula.player[variable] === 0));
      expect(variables.filter((variable) => variable <= innermost && !path.includes(variable))).toEqual([]);
    });
  }
});

test('the example of the sKizzo manual has three branches, each under two universals', () => {
  const formula = parse(readFileSync(new URL('../cases/traps/skizzo-tree.false.qdimacs', import.meta.url)));
  expect(summarizeTree(formula, complete(quantifierTree(formula, new Meter())))).toEqual({
    nodes: 9,
    branches: 3,
    height: 4,
    universalDepth: { max: 2, mean: 1.75 },
    prefixUniversalDepth: { max: 4, mean: 3.5 },
  });
});
