import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../../src/collections/random.js';
import { PureLiterals } from '../../../src/engines/core/search/pure.js';
import { searchRow } from '../../../src/engines/core/search/row.js';
import { Trail } from '../../../src/engines/core/search/trail.js';
import { FormulaBuilder } from '../../../src/formula/builder.js';
import { parse, solve } from '../../../src/portable.js';
import { Meter } from '../../../src/work/task.js';
import { casesIn } from '../../support/cases.js';
import { engineSuite } from '../../support/engine-suite.js';
import { gateRichFormula } from '../../support/gate-rich-formulas.js';
import { randomFormula, randomSettings } from '../../support/random-formulas.js';

const search = (source, options = {}) => solve(source, { engine: 'search', preprocess: false, ...options });

engineSuite(searchRow, { rounds: 3000 });

test('the evidence for mid-sized formulas passes the checkers, under random options', async () => {
  const total = { 'search.merges': 0, 'search.dependencies': 0, 'search.restarts': 0, 'search.pure': 0 };
  for (let seed = 0; seed < 250; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 20, 60);
    const set = { ...randomSettings(random, searchRow.options), 'search.backtracking': 'learning' };
    const { answer, verified, stats } = await search(formula, { set, proof: seed % 2 === 0, verify: true });
    expect(verified, `seed ${seed}`).toBe(true);
    expect((await search(formula, { set })).answer, `seed ${seed}`).toBe(answer);
    for (const key in total) total[key] += stats[key];
  }
  for (const key in total) expect(total[key], key).toBeGreaterThan(0);
});

test('thorough covers give the same answers and sound evidence, with fewer solutions', async () => {
  const solutions = { never: 0, auto: 0, always: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const formula = seed % 2 === 0 ? randomFormula(random, 20, 50) : gateRichFormula(random, 30);
    const { answer } = await solve(formula, { engine: 'expansion', preprocess: false });
    for (const thorough in solutions) {
      const set = { 'search.thorough': thorough, 'search.dual': 'never' };
      const result = await search(formula, { set, verify: seed % 3 === 0, witness: seed % 3 === 1 });
      expect(result.answer, `seed ${seed}`).toBe(answer);
      solutions[thorough] += result.stats['search.solutions'] ?? 0;
    }
  }
  expect(solutions.always).toBeLessThan(solutions.never);
});

test.each(['prefix', 'learned'])('no scheme falls into a trap in %s order', async (order) => {
  for (const { file, path, answer } of casesIn('traps')) {
    for (const scheme of ['trivial', 'standard', 'reflexive-resolution-path']) {
      const set = { 'search.order': order, 'search.scheme': scheme, 'search.pure': false };
      expect((await search(readFileSync(path), { set })).answer, `${file} ${scheme}`).toBe(answer);
    }
  }
});

test('formula (1) of the IQTest paper, and its negation, need no decision', async () => {
  const random = new Random(0);
  const names = Array.from({ length: 50 }, (_, index) => `x${index}`);
  const literal = () => random.pick(['', '!']) + random.pick(names);
  const hard = Array.from({ length: 215 }, () => `(${literal()} | ${literal()} | ${literal()})`).join(' & ');
  const text = `forall ${names.join(', ')}. exists y. y | (${hard})`;
  for (const [source, answer] of [
    [text, 'true'],
    [`!(${text})`, 'false'],
  ]) {
    expect(await search(parse(source))).toMatchObject({ answer, stats: { 'search.decisions': 0 } });
  }
});

test('finding pure literals reads very long clauses only a few times', () => {
  const numbers = Array.from({ length: 3000 }, (_, index) => index + 1);
  const builder = new FormulaBuilder().exists(...numbers);
  const formula = builder
    .addClause(numbers)
    .addClause(numbers)
    .addClause(numbers.map((x) => -x))
    .build();
  let reads = 0;
  const literals = new Proxy(formula.literals, { get: (array, key) => (reads++, array[key]) });
  const trail = new Trail(formula.variableCount);
  const pure = new PureLiterals({ ...formula, literals }, trail, new Meter());
  trail.decide(2);
  while (pure.head < trail.size) pure.propagate();
  expect(pure.assigned).toBe(numbers.length - 1);
  expect(reads).toBeLessThan(10 * formula.literals.length);
});
