import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { ENGINES } from '../../src/engines/table.js';
import {
  exists,
  evaluateByParts,
  forall,
  FormulaBuilder,
  fromExpression,
  iff,
  OptionError,
  parse,
  solve,
} from '../../src/portable.js';
import { planPortfolio } from '../../src/solver/portfolio/plan.js';
import { Race } from '../../src/solver/pipeline/race.js';
import { createRequest } from '../../src/solver/pipeline/request.js';
import { createContext } from '../../src/work/context.js';
import { complete } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { casesIn } from '../support/cases.js';
import { expectSound } from '../support/engine-suite.js';
import { hardText } from '../support/hard.js';
import { randomFormula } from '../support/random-formulas.js';
import { randomWishes, trial } from '../support/trials.js';

test.each(['auto', ...ENGINES.map((row) => row.name)])(
  '%s is right through the whole pipeline',
  async (engine) => {
    const outcomes = new Set();
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const formula = randomFormula(random, 1, 9);
      const outcome = await trial(formula, randomWishes(random, engine), bruteForce(formula));
      expect(outcome, `seed ${seed}`).toBeTypeOf('string');
      outcomes.add(outcome);
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['true', 'false']));
  },
);

// The opening settles all small formulas, so the lanes behind it are tried here one by one.
test('every lane of the portfolio serves the goal, however many threads share them', async () => {
  const engines = new Set();
  for (let seed = 0; seed < 80; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 6, 13);
    const goal = random.pick(['truth', 'move', 'strategy']);
    const request = createRequest({ goal, preprocess: random.chance(0.5), threads: random.between(1, 4) });
    const lanes = complete(planPortfolio(formula, request, createContext()));
    const race = new Race(formula, request, createContext(), lanes);
    const teams = race.handOver(request.threads - 1);
    const namesIn = (team) =>
      team.flatMap((lane) => lane.next ?? [lane]).map((lane) => lane.name ?? lane.engine);
    expect(teams.length).toBe(request.threads - 1);
    expect(namesIn([race.lanes, ...teams].flat()).sort()).toEqual(namesIn(lanes).sort());
    for (const lane of lanes) {
      const decision = await new Race(formula, request, createContext(), [lane]).run({});
      expectSound(formula, decision, goal, `seed ${seed}, ${lane.engine}`);
      engines.add(decision.engine);
    }
  }
  expect(engines.size).toBeGreaterThan(5);
});

test.each([true, false])('no trap catches the default (preprocess: %s)', async (preprocess) => {
  for (const { file, path, answer } of casesIn('traps')) {
    expect((await solve(readFileSync(path), { preprocess, verify: true })).answer, file).toBe(answer);
  }
});

test('a lane that gives up drops out alone', async () => {
  const formula = parse('p cnf 3 1\ne 1 0\na 2 0\ne 3 0\n1 2 3 0\n');
  const race = (...engines) =>
    new Race(
      formula,
      createRequest({}),
      createContext(),
      engines.map((engine) => ({ engine, share: 1 })),
    ).run({});
  await expect(race('few-exists')).rejects.toMatchObject({ reason: 'gave-up' });
  await expect(race('few-exists', 'naive')).resolves.toMatchObject({ truth: true, engine: 'naive' });
});

test('formulas can be built in code', async () => {
  const clauses = new FormulaBuilder().exists(7).forall(2).clause(-7, 2).clause(-7, -2).build();
  expect(await solve(clauses, { witness: true })).toMatchObject({ answer: 'true', witness: [-7] });
  const named = fromExpression(forall('x', exists('y', iff('x', 'y'))));
  expect((await solve(named, { certificate: true })).certificate).toMatch(/^aag [^]*o0 y\n/);
});

test('a run leaves the event loop free, and ends at a signal or a time limit', async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 100);
  expect(await solve(hardText(), { signal: controller.signal })).toMatchObject({
    answer: 'unknown',
    reason: 'interrupted',
  });
  expect(await solve(hardText(), { timeout: 0.1 })).toMatchObject({ answer: 'unknown', reason: 'timeout' });
});

test('bad options are refused', async () => {
  for (const options of [
    { engine: 'x' },
    { threads: 0 },
    { seed: 0.5 },
    { timeout: -1 },
    { passes: ['x'] },
  ]) {
    await expect(solve('p cnf 0 0\n', options)).rejects.toThrow(OptionError);
  }
});

test('a non-prenex formula is evaluated part by part', async () => {
  const text = '(exists x. x & p) <-> (forall y. y | q)';
  expect(await evaluateByParts(text, { p: true, q: true })).toBe(true);
  expect(await evaluateByParts(text, { p: true, q: false })).toBe(false);
});

test('a long text is read under the limits, and a short one always whole', async () => {
  const ending = (clauses) => `p cnf 2 ${clauses + 1}\n${'1 2 0\n'.repeat(clauses)}oops\n`;
  const signal = AbortSignal.abort();
  expect(await solve(ending(100_000), { signal })).toMatchObject({
    answer: 'unknown',
    reason: 'interrupted',
  });
  await expect(solve(ending(100_000))).rejects.toMatchObject({ line: 100_002 });
  await expect(solve(ending(10), { signal })).rejects.toMatchObject({ line: 12 });
});
