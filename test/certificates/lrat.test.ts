import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { logReader } from '../../src/certificates/check-log.js';
import { LratChecker } from '../../src/certificates/lrat.js';
import { Random } from '../../src/collections/random.js';
import { readWhole } from '../../src/formats/collecting.js';
import { LratRecord } from '../../src/formats/lrat-steps.js';
import { LratLog } from '../../src/sat/lrat-log.js';
import { SatSolver } from '../../src/sat/solver.js';
import { InputError } from '../../src/work/errors.js';
import { complete, Meter } from '../../src/work/task.js';
import { bytesOf, damaged } from '../support/evidence.js';
import { GateClauses } from '../support/gate-clauses.js';

const literalOf = (number) => 2 * Math.abs(number) + +(number < 0);
const draw = (random, count, length) =>
  Array.from({ length }, () => random.between(1, count) * random.pick([1, -1]));

/** Solves in portions, with assumptions in between. */
function logOf(random, count, clauses, pace = undefined) {
  const record = new LratRecord(clauses.length);
  const solver = new SatSolver(new Meter(), {
    pace,
    log: (state) => new LratLog(state, record, clauses.length),
  });
  for (const clause of clauses) {
    solver.addClause(clause.map(literalOf));
    if (!random.chance(5 / clauses.length)) continue;
    if (!complete(solver.solve(draw(random, count, 4).map(literalOf)))) solver.keepFailure();
  }
  return { satisfiable: complete(solver.solve()), log: bytesOf(record.lines()) };
}

function replay(count, clauses, log) {
  const checker = new LratChecker(count);
  for (const clause of clauses) checker.assume(clause, clause.length);
  return readWhole(logReader(checker), log);
}

function smallCase(random) {
  const count = random.between(3, 12);
  const clauses = Array.from({ length: 4 * count }, () =>
    draw(random, count, random.pick([1, 2, 3, 3, 3, 3, 3, 4])),
  );
  return { count, clauses, ...logOf(random, count, clauses) };
}

function hasModel(count, clauses) {
  for (let bits = 0; bits < 2 << count; bits += 2) {
    if (clauses.every((clause) => clause.some((n) => ((bits >> Math.abs(n)) & 1) === +(n > 0)))) return true;
  }
  return false;
}

test('every step of a log holds, and the last is empty exactly if there is no model', () => {
  const answers = new Set();
  for (let seed = 0; seed < 500; seed++) {
    const { count, clauses, log } = smallCase(new Random(seed));
    const satisfiable = hasModel(count, clauses);
    expect(replay(count, clauses, log).reason, `seed ${seed}`).toBe(
      satisfiable ? 'the log never derives the empty clause' : undefined,
    );
    answers.add(satisfiable);
  }
  expect(answers.size).toBe(2);
});

test('a log holds through inprocessing, and through the return of eliminated variables', () => {
  let refuted = 0;
  for (let seed = 0; seed < 50; seed++) {
    const random = new Random(seed);
    const source = new GateClauses(random);
    const clauses = source.next(110).map((clause) => clause.map((l) => (l & 1 ? -(l >> 1) : l >> 1)));
    const { satisfiable, log } = logOf(random, source.variableCount, clauses, random.between(1, 3));
    const fault = satisfiable ? 'the log never derives the empty clause' : undefined;
    expect(replay(source.variableCount, clauses, log).reason, `seed ${seed}`).toBe(fault);
    if (!satisfiable) refuted++;
  }
  expect(refuted).toBeGreaterThan(12);
});

test('a log holds through clean-ups', () => {
  const random = new Random(1);
  const clauses = Array.from({ length: 860 }, () => draw(random, 180, 3));
  const { log } = logOf(random, 180, clauses);
  expect(log.toString().split(' d ').length).toBeGreaterThan(1000);
  expect(replay(180, clauses, log)).toEqual({ valid: true });
});

test('no log, damaged or whole, refutes clauses that have a model', () => {
  let refused = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const random = new Random(seed);
    const { count, clauses, log } = smallCase(random);
    const others = clauses.map((clause) =>
      random.chance(0.2) ? [...clause, ...draw(random, count, 1)] : clause,
    );
    try {
      const { valid } = replay(count, others, seed % 2 ? damaged(random, `${log}\n`) : log);
      if (valid) expect(hasModel(count, others), `seed ${seed}`).toBe(false);
      else refused++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  expect(refused).toBeGreaterThan(200);
});

const SQUARE = [
  [1, 2],
  [1, -2],
  [-1, 2],
  [-1, -2],
];

test.each([
  ['c sparse numbers\n7 1 0 1 2 0\n7 d 1 2 0\n20 0 7 3 4 0\n', undefined],
  ['\ufeff5 1 0 1 2 0\r\n6 0 5 3 4 0\r\n', undefined],
  ['5 1 0 1 0\n', 'step 5 of the log: its reasons lead to no conflict'],
  ['5 0 1 0\n', 'step 5 of the log: its reason in place 1 has two literals that are not false'],
  ['4 d 2 0\n5 1 0 1 2 0\n', 'step 5 of the log: its reason in place 2 is no clause that is still there'],
  ['5 0 5 0\n', 'step 5 of the log: its reason in place 1 is no clause that is still there'],
  ['5 3 0 1 0\n', 'step 5 of the log: there is no variable 3'],
])('the log %j is judged with its reason', (log, reason) => {
  expect(replay(2, SQUARE, log).reason).toBe(reason);
});

test.each([
  ['5 1 0 1', 'ends inside step 5'],
  ['4 1 0 1 2 0', 'a number above 4'],
  ['5 1 0 -1 2 0', 'RAT'],
  ['a\x0a\x02\x00', 'text form'],
])('the log %j is malformed', (log, cause) => {
  expect(() => replay(2, SQUARE, log)).toThrow(cause);
});

test('the checker imports nothing', () => {
  expect(readFileSync(new URL('../../src/certificates/lrat.ts', import.meta.url), 'utf8')).not.toMatch(
    /\bimport\b/,
  );
});
