import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { FALSE, TRUE } from '../../src/formula/literal.js';
import { SatSolver } from '../../src/sat/solver.js';
import { complete, Meter, step } from '../../src/work/task.js';
import { GateClauses } from '../support/gate-clauses.js';

const several = (count, make) => Array.from({ length: count }, make);
const holds = (bits, literal) => ((bits >> (literal >> 1)) & 1) !== (literal & 1);
const satisfies = (solver, clauses) => clauses.every((clause) => clause.some((l) => solver.modelValue(l)));

function solverWith(clauses, meter = new Meter(), options = {}) {
  const solver = new SatSolver(meter, options);
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

function pigeonholes(holes) {
  const sits = (pigeon, hole) => 2 * (1 + pigeon * holes + hole);
  const clauses = several(holes + 1, (_, pigeon) => several(holes, (_, hole) => sits(pigeon, hole)));
  for (let hole = 0; hole < holes; hole++) {
    for (let a = 0; a <= holes; a++)
      for (let b = 0; b < a; b++) clauses.push([sits(a, hole) ^ 1, sits(b, hole) ^ 1]);
  }
  return clauses;
}

test('any mix of clauses, assumptions, phases and abandoned calls agrees with enumeration', () => {
  const answers = { true: 0, false: 0 };
  for (let seed = 0; seed < 400; seed++) {
    const random = new Random(seed);
    const count = random.between(1, 10);
    const literal = () => random.between(random.chance(0.1) ? 0 : 2, 2 * count + 1);
    const meter = new Meter();
    const solver = new SatSolver(meter, {
      repairsModels: seed % 2 === 1,
      longestJump: seed % 3,
      seed: seed % 5,
    });
    const clauses = [];
    let models = several(2 ** count, (_, bits) => 2 * bits);
    let assumptions = [];
    for (let round = 0; round < 40; round++) {
      for (const clause of several(random.below(3), () => several(random.between(2, 4), literal))) {
        clauses.push(clause);
        solver.addClause(clause);
        models = models.filter((bits) => clause.some((l) => holds(bits, l)));
      }
      if (random.chance(0.2)) solver.setPhase(literal());
      assumptions = [...assumptions.slice(0, random.below(6)), ...several(random.below(3), literal)];
      if (random.chance(0.2)) {
        step(solver.solve(assumptions), meter, random.below(60));
        continue;
      }
      const allows = (literals) => models.some((bits) => literals.every((l) => holds(bits, l)));
      const answer = complete(solver.solve(assumptions));
      const failed = solver.failedAssumptions();
      const sound = answer
        ? satisfies(solver, [...clauses, ...assumptions.map((l) => [l])])
        : failed.every((l) => assumptions.includes(l)) && !allows(failed);
      expect(sound, `seed ${seed}`).toBe(true);
      answers[answer]++;
    }
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(2000);
});

test('inprocessing at every few conflicts changes no answer, whatever is added, assumed or abandoned', () => {
  const answers = { true: 0, false: 0 };
  for (let seed = 0; seed < 80; seed++) {
    const random = new Random(seed);
    const meter = new Meter();
    const solver = new SatSolver(meter, {
      pace: random.between(1, 3),
      repairsModels: seed % 5 === 0,
      longestJump: random.pick([0, 1, 3, 100]),
    });
    const plain = new SatSolver(new Meter(), { pace: Infinity });
    const clauses = [];
    const source = new GateClauses(random);
    for (let round = 0; round < 15; round++) {
      for (const clause of source.next(round === 0 ? 60 : random.below(5))) {
        clauses.push(clause);
        for (const each of [solver, plain]) each.addClause(clause);
      }
      const assumptions = several(random.below(4), () => source.literal());
      const call = solver.solve(assumptions);
      if (random.chance(0.4)) {
        if (step(call, meter, random.below(20_000)).done || random.chance(0.5)) continue;
        clauses.push(several(3, () => source.literal()));
        for (const each of [solver, plain]) each.addClause(clauses.at(-1));
      }
      const answer = complete(call);
      const sound = answer
        ? random.chance(0.3) || satisfies(solver, [...clauses, ...assumptions.map((l) => [l])])
        : !complete(plain.solve(solver.failedAssumptions()));
      expect(sound && answer === complete(plain.solve(assumptions)), `seed ${seed}`).toBe(true);
      answers[answer]++;
    }
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(70);
});

test.each([
  {},
  { repairsModels: true },
  { longestJump: 0 },
  { longestJump: 2, repairsModels: true, pace: 50 },
])('long runs keep a planted model, and give cores that a fresh solver confirms: %o', (options) => {
  const random = new Random(1);
  const count = 190;
  const literal = () => random.between(2, 2 * count + 1);
  const clauses = several(1100, () => several(3, literal)).filter(
    (clause) => clause.some((l) => l & 1) && clause.some((l) => ~l & 1),
  );
  const solver = solverWith(clauses, new Meter(), options);
  for (let round = 0; round < 30; round++) {
    const assumptions = several(random.between(2, 6), literal);
    if (complete(solver.solve(assumptions))) {
      expect(satisfies(solver, [...clauses, ...assumptions.map((l) => [l])])).toBe(true);
    } else {
      const units = solver.failedAssumptions().map((l) => [l]);
      expect(complete(solverWith([...clauses, ...units]).solve())).toBe(false);
    }
  }
  expect(solver.conflicts).toBeGreaterThan(5000);
  for (const sign of [0, 1])
    expect(complete(solver.solve(several(count, (_, index) => 2 * index + 2 + sign)))).toBe(true);
});

test('a conflict far from the decisions that caused it leaves the others standing', () => {
  const cases = 1500;
  const ticksWith = (longestJump) => {
    const meter = new Meter();
    const chosen = several(cases, (_, index) => 4 * index + 2);
    const refutations = chosen.flatMap((l) => [2, 3].map((offset) => [l ^ 1, l + offset]));
    const solver = solverWith([chosen, ...refutations], meter, { longestJump, pace: Infinity });
    expect(complete(solver.solve())).toBe(false);
    return meter.ticks;
  };
  expect(ticksWith(undefined)).toBeLessThan(ticksWith(Infinity) / 2);
});

test('pigeons do not fit until one may leave', () => {
  const [first, ...rest] = pigeonholes(7);
  const leaves = 2 * 100;
  const solver = solverWith([[...first, leaves], ...rest]);
  expect(complete(solver.solve([leaves ^ 1]))).toBe(false);
  expect(solver.failedAssumptions()).toEqual([leaves ^ 1]);
  expect(complete(solver.solve())).toBe(true);
  expect(solver.isFact(leaves)).toBe(true);
});

test('a model outlives new clauses, and phases steer the next', () => {
  const solver = solverWith([[2, 4, 6]]);
  for (const literal of [2, 5, 6]) solver.setPhase(literal);
  complete(solver.solve());
  solver.addClause([3]);
  expect([2, 5, 6, TRUE, FALSE, 900].map((l) => +solver.modelValue(l))).toEqual([1, 1, 1, 1, 0, 0]);
});

test('a long wave of propagation pauses, and survives being abandoned', () => {
  const length = 100_000;
  const meter = new Meter();
  const chain = several(length, (_, index) => [2 * index + 3, 2 * index + 4]);
  const solver = solverWith(chain, meter);
  const call = solver.solve([2]);
  const before = meter.ticks;
  step(call, meter, 1000);
  expect(meter.ticks - before).toBeLessThan(2 * length);
  solver.addClause([3, 2 * length + 3]);
  expect(complete(solver.solve([2]))).toBe(false);
  expect(complete(solver.solve())).toBe(true);
});

test('a repaired model changes only where it must, at a cost that does not follow the size', () => {
  const count = 10_000;
  const meter = new Meter();
  const pairs = several(count, (_, index) => [4 * index + 3, 4 * index + 4]);
  const solver = solverWith(pairs, meter, { repairsModels: true });
  complete(solver.solve());
  const before = meter.ticks;
  solver.addClause([2, 6]);
  expect(complete(solver.solve([3]))).toBe(true);
  expect(meter.ticks - before).toBeLessThan(count / 10);
  expect(several(2 * count, (_, index) => 2 * index + 2).filter((l) => solver.modelValue(l))).toEqual([6, 8]);
});

test('an overtaken call refuses to go on', () => {
  const meter = new Meter();
  const solver = solverWith(pigeonholes(5), meter);
  const overtaken = solver.solve();
  step(overtaken, meter, 10);
  complete(solver.solve([2]));
  expect(() => overtaken.next()).toThrow(/resumed/);
});
