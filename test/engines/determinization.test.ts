import { describe, expect, test } from 'vitest';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { determinizationApplies } from '../../src/engines/core/determinization/applies.js';
import { determinization } from '../../src/engines/core/determinization/determinization.js';
import { determinizationRow } from '../../src/engines/core/determinization/row.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse } from '../../src/input/parse.js';
import { createContext } from '../../src/work/context.js';
import { complete, Meter } from '../../src/work/task.js';
import { engineSuite, runEngine } from '../support/engine-suite.js';
import { denseTwoBlocks, randomTwoBlocks } from '../support/two-blocks.js';

describe('determinization', () => {
  engineSuite(determinizationRow, {
    rounds: 1000,
    decides: 0.4,
    formulas: (random) =>
      random.chance(0.5) ? randomTwoBlocks(random) : denseTwoBlocks(random, random.between(2, 5), 7),
  });

  test('gives up on a universal variable after an existential one', () => {
    const formula = parse('p cnf 3 1\ne 1 0\na 2 0\ne 3 0\n1 2 3 0\n');
    expect(determinizationApplies(formula)).toBe(false);
    expect(() => complete(determinization(formula, createContext()))).toThrow(/no universal variable after/);
    expect(determinizationApplies(parse('p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n'))).toBe(true);
  });

  test.each(['inputs', 'all'])('inverts a guarded parity chain with few conflicts, deciding %s', (decide) => {
    // Where the guard holds, the parity of y[0 .. i] must equal x[i]. Single cases would take 2^size answers.
    const size = 60;
    const guard = 1;
    const [x, y, parity] = [0, 1, 2].map((row) => Array.from({ length: size }, (_, i) => 2 + row * size + i));
    const builder = new FormulaBuilder();
    builder.quantify(1, [guard, ...x]);
    builder.quantify(0, [...y, ...parity]);
    for (let i = 0; i < size; i++) {
      for (const a of [1, -1]) {
        builder.addClause([-guard, a * x[i], -a * parity[i]]);
        if (i === 0) builder.addClause([a * y[0], -a * parity[0]]);
        else for (const b of [1, -1]) builder.addClause([a * y[i], b * parity[i - 1], a * b * parity[i]]);
      }
    }
    const formula = builder.build();
    const stats = {};
    const settings = { 'determinization.decide': decide };
    const verdict = runEngine(
      determinization,
      formula,
      { goal: 'strategy', settings, stats },
      { ticks: 2e7 },
    );
    expect(verdict.truth).toBe(true);
    expect(stats['determinization.conflicts'] ?? 0).toBeLessThan(20 * size);
    expect(complete(checkStrategy(formula, verdict.strategy, new Meter())).valid).toBe(true);
  });
});
