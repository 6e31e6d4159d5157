import { expect, test } from 'vitest';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { quantifierTree } from '../../src/structure/quantifier-tree.js';
import { treeDotLines } from '../../src/structure/tree-report.js';
import { complete, Meter } from '../../src/work/task.js';
import { run } from '../support/cli.js';

test('Graphviz draws the quantifier tree, and shows any name as it is', () => {
  const names = ['', 'a"];x->y[', 'b\\N\\', '<c>&amp;'];
  const formula = {
    ...new FormulaBuilder().forall(1).exists(2, 3).clause(1, 2).clause(-1, 3).build(),
    names,
  };
  const input = [...treeDotLines(formula, complete(quantifierTree(formula, new Meter())))].join('\n');
  const { status, stdout, stderr } = run('dot', ['-Tjson'], { input });
  expect([status, stderr]).toEqual([0, '']);
  const { objects, edges } = JSON.parse(stdout);
  const texts = objects.map((node) => node._ldraw_.flatMap(({ text }) => text ?? []).join(' / '));
  expect(texts.sort()).toEqual([
    'and',
    `exists ${names[3]} / 1 clause`,
    `exists ${names[2]} / 1 clause`,
    `forall ${names[1]}`,
    `forall ${names[1]}`,
  ]);
  expect(edges).toHaveLength(4);
});
