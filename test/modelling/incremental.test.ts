/** Named terms in the incremental solver, against plain JavaScript. */
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { eq, exists, gt, IncrementalSolver, InputError, int, not, or } from '../../src/portable.js';
import { applied, constant, randomModel, variable } from './support.js';

function randomFormula(random, variables) {
  const of = (sorts) => random.pick(variables.filter(({ sort }) => sorts.includes(sort)));
  const number = () => (random.chance(0.3) ? constant(random.between(-1, 3)) : of('n'));
  const comparison = () =>
    applied(random.pick(['le', 'ne', 'gt', 'eq']), [
      applied(random.pick(['add', 'sub', 'mul']), [number(), number()]),
      number(),
    ]);
  return applied('or', [
    comparison(),
    random.pick([comparison, () => of('f'), () => applied('notRed', [of('e')])])(),
  ]);
}

test('any sequence of formulas, frames and assumptions agrees with plain JavaScript', async () => {
  const seen = { true: 0, false: 0 };
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const variables = random.shuffle([...'nnnef']).map((sort, at) => variable(`v${at}`, sort, [at - 2, at]));
    const words = random.shuffle(['exists', 'forall']);
    const wordAt = (at) => words[(at >> 1) & 1];
    const solver = new IncrementalSolver();
    variables.forEach(({ term }, at) => solver[wordAt(at)](term));
    const frames = [[]];
    const truthAfter = (values, at) =>
      at === variables.length
        ? frames.flat().every(({ value }) => value(values))
        : variables[at].domain[wordAt(at) === 'exists' ? 'some' : 'every']((value) =>
            truthAfter({ ...values, [`v${at}`]: value }, at + 1),
          );
    for (let step = 0; step < 6; step++) {
      if (frames.length > 1 && random.chance(0.5)) frames.pop(solver.pop());
      if (random.chance(0.7)) frames.push(solver.push() && []);
      frames.at(-1).push(randomFormula(random, variables));
      solver.add(frames.at(-1).at(-1).term);
      const assumptions = random.chance(0.5) ? { v0: random.pick(variables[0].domain) } : {};
      const wins = (v0, v1) => truthAfter({ v0, v1 }, 2) === (words[0] === 'exists');
      const all = variables[0].domain.flatMap((v0) =>
        variables[1].domain.filter((v1) => wins(v0, v1)).map((v1) => ({ v0, v1 })),
      );
      const moves = all.filter(({ v0 }) => v0 === (assumptions.v0 ?? v0));
      const { truth, values, failed } = await solver.solve({ assumptions });
      seen[truth]++;
      expect(truth, `seed ${seed}`).toBe(moves.length > 0 === (words[0] === 'exists'));
      if (moves.length > 0) expect(moves).toContainEqual(values);
      else if (all.length > 0) expect(failed).toEqual([`v0=${assumptions.v0}`]);
      const listed = [];
      for await (const move of solver.winningValues({ assumptions })) listed.push(JSON.stringify(move));
      expect(listed.sort()).toEqual(moves.map((move) => JSON.stringify(move)).sort());
    }
  }
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(30);
});

test('it starts from any model', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const model = randomModel(new Random(seed));
    const { truth, values } = await new IncrementalSolver(model.term).solve();
    expect(truth, model.text).toBe(model.value({}));
    if (values) expect(model.first.holds({})(values.v0), model.text).toBe(truth);
  }
});

test('numbers, names and terms mix, and a refused call changes nothing', async () => {
  const x = int('x', 1, 3);
  const solver = new IncrementalSolver()
    .exists(1, 'a')
    .forall('u')
    .clause(-1, 'a')
    .clause('-a', gt(x, 2), 'u');
  const misuses = [
    () => solver.exists('b', 'a'),
    () => solver.add(or('fresh', eq(int('x', 0, 3), 1))),
    () => solver.add(exists('z', 'z')),
    () => solver.extendBlock('nobody', 'b'),
    () => solver.clause(2 ** 31 - 1),
  ];
  for (const misuse of misuses) expect(misuse).toThrow(InputError);
  for (const assumption of ['u', 'unknown', 'x=4', or('a', eq(x, 1))])
    await expect(solver.solve([assumption])).rejects.toThrow(InputError);
  expect(await solver.solve([1])).toEqual({
    answer: 'true',
    truth: true,
    witness: [1],
    values: { a: true, x: 3 },
  });
  const low = eq(x, 1);
  expect((await solver.solve([1, low])).failed).toEqual([1, low]);
  expect((await solver.solve(['1', not('a')])).truth).toBe(false);
  await expect(solver.winningMoves().next()).rejects.toThrow(/winningValues/);
});
