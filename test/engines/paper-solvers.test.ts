/** Each paper's solver, under its own name, shows what its paper claims for it. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { IntVector } from '../../src/collections/int-vector.js';
import { Random } from '../../src/collections/random.js';
import { PAPER_SOLVERS } from '../../src/engines/papers/solvers.js';
import { clauseForm } from '../../src/engines/core/search/constraint-form.js';
import { LiteralScores, SCORE_PERIOD } from '../../src/engines/core/search/literal-scores.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse, solve } from '../../src/portable.js';
import { createRequest, engineNamed } from '../../src/solver/pipeline/request.js';
import { parseOption } from '../../src/work/options.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { randomFormula } from '../support/random-formulas.js';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

async function run(name, formula, settings = {}) {
  const stats = {};
  const engine = await engineNamed(name).load();
  const verdict = runEngine(engine, formula, { settings, stats }, { slice: 100_000, ticks: 50_000_000 });
  return { ...stats, truth: verdict?.truth };
}

describe.each(PAPER_SOLVERS)('$name', (row) => {
  test('sets only legal values of its engine', () => {
    for (const [key, value] of Object.entries(row.settings))
      expect(
        parseOption(
          Object.values(row.options).find((option) => option.key === key),
          value,
        ),
      ).toBe(value);
  });

  test('agrees with brute force, and runs behind none of our passes', async () => {
    const engine = await row.load();
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const formula = randomFormula(random, 3, 9);
      const goal = random.pick(['truth', ...row.gives]);
      expectSound(formula, runEngine(engine, formula, { goal }), goal, `seed ${seed}`);
    }
    const { preprocess, passes } = createRequest({ engine: row.name });
    expect([preprocess, passes]).toEqual([row.passes !== undefined, row.passes]);
  });
});

test('a paper solver answers under its own name, and the user has the last word on its options', async () => {
  const text = readFileSync('benchmarks/instances/random-90-1.qdimacs', 'utf8');
  const plain = await solve(text, { engine: 'qube' });
  const changed = await solve(text, { engine: 'qube', set: { 'search.restart': 1 } });
  expect([plain.engine, plain.stats['search.restarts'], plain.stats['search.merges']]).toEqual([
    'qube',
    0,
    0,
  ]);
  expect(changed.stats['search.restarts']).toBeGreaterThan(0);
});

describe('QuBE', () => {
  test('scores start as occurrences, then halve and gain from clauses and cubes', () => {
    const formula = parse('p cnf 2 4\na 1 0\ne 2 0\n1 2 0\n1 2 0\n1 -2 0\n-1 2 0\n');
    const scores = new LiteralScores(clauseForm(formula));
    const [u, notU, e, notE] = [2, 3, 4, 5];
    expect([u, notU, e, notE].map((literal) => scores.score[literal])).toEqual([3, 1, 3, 1]);
    expect(scores.priority(1)).toBeGreaterThan(scores.priority(2));
    const constraint = new IntVector();
    constraint.pushAll([u, notE]);
    // Twice the clause (u, not e), and once the cube (not u, e).
    for (const owner of [0, 0, 1]) scores.reward(constraint, owner);
    expect(
      range(1, SCORE_PERIOD)
        .map(() => scores.update())
        .indexOf(true),
    ).toBe(SCORE_PERIOD - 1);
    expect([u, notU, e, notE].map((literal) => scores.score[literal])).toEqual([1 + 1, 0 + 2, 1 + 1, 0 + 2]);
  });

  test('the literal in most clauses of the outermost block is played first', async () => {
    const text = 'p cnf 3 5\n-3 1 2 0\n-3 -1 -2 0\n-3 1 -2 0\n3 -1 2 0\n3 -1 -2 0\n';
    const { witness } = await solve(text, { engine: 'qube', witness: true, set: { 'search.pure': false } });
    // -1, -2 and -3 are in three clauses each, and are taken in that order.
    expect(witness).toEqual([-1, -2, -3]);
  });
});

test('Quaffle flips the latest universal after a solution, where a jump would skip it', async () => {
  const builder = new FormulaBuilder().forall(range(1, 6)).exists(7, 8).clause(7);
  for (const universal of range(1, 6)) builder.clause(universal, 7, 8);
  const formula = builder.build();
  expect((await run('quaffle', formula))['search.solutions']).toBe(2 ** 6);
  expect((await run('quaffle', formula, { 'search.solution-jumps': true }))['search.solutions']).toBe(1);
});

test('FZQSAT finds a plan without backtracking, since it tries true first', async () => {
  // One of 8 parcels holds a bomb. Each step dunks at most one, and each parcel is dunked at most once.
  const parcels = range(0, 7);
  const dunk = (step, parcel) => 1 + 8 * step + parcel;
  const builder = new FormulaBuilder().exists(range(1, 64)).forall(65, 66, 67).exists(range(68, 75));
  for (const parcel of parcels) {
    builder.clause(
      [0, 1, 2].map((bit) => (65 + bit) * ((parcel >> bit) & 1 ? 1 : -1)),
      68 + parcel,
    );
    builder.clause(
      -68 - parcel,
      parcels.map((step) => dunk(step, parcel)),
    );
    for (const a of parcels)
      for (const b of parcels.slice(0, a))
        builder.clause(-dunk(a, parcel), -dunk(b, parcel)).clause(-dunk(parcel, a), -dunk(parcel, b));
  }
  const formula = builder.build();
  const paper = await run('fzqsat', formula);
  expect(paper.truth).toBe(true);
  expect(paper['zdd-search.splits']).toBeLessThanOrEqual(8);
  const other = await run('fzqsat', formula, { 'zdd-search.true-first': false });
  expect(other['zdd-search.splits']).toBeGreaterThan(100);
});

describe('the thesis', () => {
  const pigeons = (builder, first, holes) => {
    const at = (pigeon, hole) => first + holes * pigeon + hole;
    for (const pigeon of range(0, holes)) {
      builder.clause(range(0, holes - 1).map((hole) => at(pigeon, hole)));
      for (const hole of range(0, holes - 1))
        for (const other of range(0, pigeon - 1)) builder.clause(-at(pigeon, hole), -at(other, hole));
    }
    return builder.build();
  };

  test('a formula without universals goes to the SAT solver, and nothing is eliminated', async () => {
    const result = await run('fni', pigeons(new FormulaBuilder(), 1, 4));
    expect(result).toEqual({ truth: false, 'inductive.satCalls': 1 });
  });

  test('the naive solver makes one SAT call for the last block', async () => {
    const formula = pigeons(
      new FormulaBuilder().exists(1).forall(2).exists(range(3, 14)).clause(1, 2, 3),
      3,
      3,
    );
    expect(await run('naive-sat', formula)).toEqual({ truth: false, 'naive.satCalls': 2, 'naive.leaves': 2 });
    expect((await run('naive-sat', formula, { 'naive.check-matrix': true }))['naive.leaves']).toBe(1);
    expect((await run('naive-sat', formula, { 'naive.sat': false }))['naive.leaves']).toBeGreaterThan(20);
  });

  test('the naive solver does not split on what simplification has removed', async () => {
    const builder = new FormulaBuilder().exists(1).forall(range(2, 9)).exists(10).clause(10);
    for (const universal of range(2, 9)) builder.clause(-1, universal, 10);
    const leaves = async (simplify) =>
      (await run('naive-sat', builder.build(), { 'naive.simplify': simplify }))['naive.leaves'];
    expect([await leaves(true), await leaves(false)]).toEqual([1, 2 ** 8]);
  });
});
