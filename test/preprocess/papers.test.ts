/** What the papers on probing derive, clause for clause. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf, signedNumber } from '../../src/formula/formula.js';
import { parse } from '../../src/input/parse.js';
import { simplifyFormula } from '../../src/preprocess/standalone.js';
import { createContext } from '../../src/work/context.js';
import { complete } from '../../src/work/task.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { randomFormula } from '../support/random-formulas.js';
import { behindPasses, passFormula, randomPasses, SCALE } from './support.js';

const trap = (name) => parse(readFileSync(`test/cases/traps/${name}.qdimacs`));
const simplified = (formula, passes, settings = {}) =>
  complete(simplifyFormula(formula, createContext({ settings }), { passes }));
const clausesIn = (formula) =>
  Array.from(clausesOf(formula), (clause) =>
    Array.from(clause, (literal) => signedNumber(formula, literal))
      .sort((a, b) => Math.abs(a) - Math.abs(b))
      .join(' '),
  ).sort();

/** Mostly binary clauses, too few to be settled at once. */
function sparseFormula(random, universals = 0.15) {
  const builder = new FormulaBuilder();
  const count = random.between(6, 12);
  for (let variable = 1; variable <= count; variable++)
    builder.quantify(variable < count - 2 && random.chance(universals) ? 1 : 0, [variable]);
  const any = (least) => random.between(least, count) * random.pick([1, -1]);
  for (let left = random.between(count, 2 * count); left > 0; left--)
    builder.addClause([any(count - 4), ...Array.from({ length: random.pick([1, 1, 2, 3]) }, () => any(1))]);
  return builder.build();
}

describe('Samulowitz, Davies and Bacchus', () => {
  const PASSES = ['hyper-binary', 'equivalences'];

  test('the examples of sections 4 and 6 give their binary clauses', () => {
    expect(clausesIn(simplified(trap('prequel-hbr-ur.true'), PASSES).formula)).toContain('1 2');
    expect(clausesIn(simplified(trap('prequel-hbr-plain.true'), PASSES).formula)).toContain('4 5');
    expect(simplified(trap('prequel-universal-unit.false'), PASSES).truth).toBe(false);
  });

  test('the result is closed: a second run leaves it as it is', () => {
    let changed = 0;
    for (let seed = 0; seed < 400 * SCALE; seed++) {
      const formula = sparseFormula(new Random(seed));
      const once = simplified(formula, PASSES);
      if (once.truth !== undefined) continue;
      expect(clausesIn(simplified(once.formula, PASSES).formula), `seed ${seed}`).toEqual(
        clausesIn(once.formula),
      );
      changed += +(once.formula.variableCount < formula.variableCount);
    }
    expect(changed).toBeGreaterThan(50);
  });

  test('closure proves two copies of a circuit equal, though each round changes little', () => {
    const depth = 40;
    const builder = new FormulaBuilder();
    const [left, right] = [depth, 2 * depth];
    for (const copy of [left, right]) {
      for (let i = 1; i <= depth; i++) {
        const [gate, below] = [copy + i, i === 1 ? depth : -(copy + i - 1)];
        builder.clause(-gate, i).clause(-gate, below).clause(gate, -i, -below);
      }
    }
    // Ballast, beside which every round's change is tiny.
    for (let i = 1000; i < 4000; i += 3) builder.clause(i, i + 1, i + 2);
    const formula = builder.build();
    expect(simplified(formula, PASSES).formula.variableCount).toBe(formula.variableCount - depth);
  });

  test('passes that undo each other come to an end', () => {
    const context = createContext();
    const passes = ['hyper-binary', 'hidden-clauses', 'gates-outward', 'gates-inward'];
    for (let seed = 0; seed < 50; seed++)
      complete(simplifyFormula(passFormula(new Random(seed)), context, { passes }));
    expect(context.stats['preprocess.hyper-binary.runs']).toBeLessThan(50 * 6);
  });
});

describe('Van Gelder, Wood and Lonsing', () => {
  const OFF = { 'preprocess.pure-universals': 'off' };

  test('a literal fails only once a universal that it has made pure is gone', () => {
    // Under 1, the universal 2 is pure. Without it, 3 and 4 follow, and clash.
    const formula = parse('p cnf 5 4\ne 1 0\na 2 0\ne 3 4 5 0\n-1 2 3 0\n-1 2 4 0\n-1 -3 -4 0\n1 -2 5 0\n');
    expect(clausesIn(simplified(formula, ['failed-literals']).formula)).toEqual(['-2 5']);
    expect(simplified(formula, ['failed-literals'], OFF).formula.clauseCount).toBe(4);
  });

  test('both signs imply a literal, each through a pure universal', () => {
    const text = 'p cnf 5 4\ne 1 0\na 2 0\ne 3 4 5 0\n-1 2 3 0\n1 -2 3 0\n-3 4 5 0\n-3 -4 -5 0\n';
    const { formula } = simplified(parse(text), ['extended-failed-literals']);
    expect(clausesIn(formula)).toEqual(['-4 -5', '4 5']);
  });

  test('example 4.3: h does not follow, as it would with pure existentials', () => {
    const formula = trap('efl-both-pure-rules.true');
    expect(simplified(formula, ['extended-failed-literals']).truth).not.toBe(false);
  });

  test('the rule for pure universals keeps every move and strategy, and finds more', () => {
    let more = 0;
    for (let seed = 0; seed < 600 * SCALE; seed++) {
      const random = new Random(seed);
      const formula = random.chance(0.7) ? sparseFormula(random, 0.45) : randomFormula(random, 5, 10);
      const passes = [random.pick(['failed-literals', 'extended-failed-literals'])];
      const goal = random.pick(['move', 'strategy']);
      expectSound(formula, runEngine(behindPasses(passes, random), formula, { goal }), goal, `seed ${seed}`);
      more += +(
        simplified(formula, passes).formula.clauseCount < simplified(formula, passes, OFF).formula.clauseCount
      );
    }
    expect(more).toBeGreaterThan(20);
  });
});

describe('no pass stores a clause twice', () => {
  const expectDistinct = ({ formula }, note) =>
    expect(new Set(clausesIn(formula)).size, note).toBe(formula.clauseCount);

  test('under random passes', () => {
    for (let seed = 0; seed < 400 * SCALE; seed++) {
      const random = new Random(seed);
      expectDistinct(simplified(sparseFormula(random), randomPasses(random)), `seed ${seed}`);
    }
  });

  test('where each round finds the same equalities and resolvents', () => {
    const formula = parse(readFileSync('test/preprocess/duplicates.qcir'));
    const result = simplified(formula, [
      'expansion',
      'resolution-paths',
      'extended-failed-literals',
      'hyper-binary',
    ]);
    expectDistinct(result);
    expect(result.formula.clauseCount).toBeLessThan(20_000);
  });
});
