import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { IncrementalSolver } from '../../src/solver/incremental/solver.js';
import { InputError, OptionError, Stopped } from '../../src/work/errors.js';
import { bruteForce } from '../support/brute-force.js';

const several = (count, make) => Array.from({ length: count }, make);

async function collect(moves) {
  const all = [];
  for await (const move of moves) all.push(move);
  return all;
}

/** Drives a solver at random, and keeps beside it what has been said. */
class Script {
  solver = new IncrementalSolver();
  blocks = [];
  frames = [[]];
  count = 0;

  constructor(readonly random) {}

  signed = (number) => (this.random.chance(0.5) ? number : -number);

  addVariable() {
    const { random, blocks, solver } = this;
    const number = ++this.count;
    if (blocks.length > 0 && random.chance(0.4)) {
      const { numbers } = random.pick(blocks);
      solver.extendBlock(random.pick(numbers), [number]);
      numbers.push(number);
    } else if (random.chance(0.1)) {
      if (blocks[0]?.player !== 0) blocks.unshift({ player: 0, numbers: [] });
      blocks[0].numbers.push(number);
      solver.clause(number, -number);
    } else {
      const player = random.chance(0.6) ? 0 : 1;
      if (blocks.at(-1)?.player !== player) blocks.push({ player, numbers: [] });
      blocks.at(-1).numbers.push(number);
      solver[player === 0 ? 'exists' : 'forall'](number);
    }
  }

  edit() {
    const { random, frames, solver } = this;
    if (this.count < 5 || (this.count < 9 && random.chance(0.1))) this.addVariable();
    else if (frames.length > 1 && random.chance(0.15)) {
      frames.pop();
      solver.pop();
    } else if (random.chance(frames.length === 1 ? 0.8 : 0.1)) {
      frames.push([]);
      solver.push();
    } else {
      const clause = several(random.between(2, 4), () => this.signed(random.between(1, this.count)));
      frames.at(-1).push(clause);
      solver.addClause(clause);
    }
  }

  /** By brute force: whether the outermost player wins with these literals. */
  referee() {
    const builder = new FormulaBuilder();
    for (const { player, numbers } of this.blocks) builder.quantify(player, numbers);
    for (const clause of this.frames.flat()) builder.addClause(clause);
    const formula = builder.build();
    const literal = (signed) => 2 * formula.numbers.indexOf(Math.abs(signed)) + (signed < 0 ? 1 : 0);
    return (literals) => bruteForce(formula, literals.map(literal)) === (this.blocks[0].player === 0);
  }
}

test('any sequence of edits and questions agrees with brute force', async () => {
  const seen = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const script = new Script(random);
    for (let round = 0; round < 30; round++) {
      several(random.between(round === 0 ? 1 : 0, 4), () => script.edit());
      const { player, numbers } = script.blocks[0];
      const assumptions = numbers.filter(() => random.chance(0.4)).map(script.signed);
      const wins = script.referee();
      const { answer, witness, failed } = await script.solver.solve({ assumptions });
      expect(answer, `seed ${seed}`).toBe(String(wins(assumptions) === (player === 0)));
      const sound = wins(assumptions)
        ? wins(witness) && witness.length === numbers.length && assumptions.every((l) => witness.includes(l))
        : !wins(failed) && failed.every((l) => assumptions.includes(l));
      expect(sound, `seed ${seed}`).toBe(true);
      if (failed?.length > 0 && failed.length < assumptions.length) seen.add(`core ${player}`);
      if (witness) seen.add(`witness ${player}`);
      if (!random.chance(0.15)) continue;
      const expected = several(2 ** numbers.length, (_, bits) =>
        numbers.map((n, i) => ((bits >> i) & 1 ? n : -n)),
      ).filter((move) => assumptions.every((l) => move.includes(l)) && wins(move));
      const listed = await collect(script.solver.winningMoves({ assumptions }));
      expect(listed.map(String).sort()).toEqual(expected.map(String).sort());
    }
  }
  expect(seen.size).toBe(4);
});

/** The inner player copies every universal, which takes a refinement for each of their assignments. */
function copying(size) {
  const universals = several(size, (_, index) => index + 2);
  const solver = new IncrementalSolver().exists(1).forall(...universals);
  for (const u of universals)
    solver
      .exists(u + size)
      .clause(u, -u - size)
      .clause(-u, u + size);
  return solver;
}

test('what was learned serves later calls', async () => {
  const solver = copying(6);
  await solver.solve();
  const first = solver.stats['abstraction.refinements'];
  expect(first).toBeGreaterThan(50);
  expect(await solver.solve({ assumptions: [1] })).toEqual({ answer: 'true', truth: true, witness: [1] });
  expect(solver.stats['abstraction.refinements']).toBe(first);
});

test('a call ends at its limit, bars others meanwhile, and leaves the solver usable', async () => {
  const solver = copying(40);
  expect(await solver.solve({ timeout: 0.02 })).toEqual({ answer: 'unknown', reason: 'timeout' });
  await expect(collect(solver.winningMoves({ timeout: 0 }))).rejects.toThrow(Stopped);
  const controller = new AbortController();
  const call = solver.solve({ signal: controller.signal });
  expect(() => solver.clause(1)).toThrow(/busy/);
  await expect(solver.solve()).rejects.toThrow(/busy/);
  controller.abort();
  expect(await call).toEqual({ answer: 'unknown', reason: 'interrupted' });
  expect(await solver.clause(-1).solve({ assumptions: [1] })).toEqual({
    answer: 'false',
    truth: false,
    failed: [1],
  });
});

test('it outgrows its room for variables and for popped clauses', async () => {
  const solver = new IncrementalSolver().exists(1).forall(2).exists(3).clause(1, 2, 3);
  for (let round = 1; round <= 5; round++) {
    const fresh = several(2500, (_, index) => 10_000 * round + index);
    solver.extendBlock(3, fresh).push();
    for (const number of fresh) solver.clause(number, -3).clause(-number, 2);
    expect(await solver.solve({ assumptions: [-1] })).toEqual({
      answer: 'false',
      truth: false,
      failed: [-1],
    });
    expect((await solver.pop().solve({ assumptions: [-1] })).answer).toBe('true');
  }
});

test('a listing allows questions between its moves, but no edits', async () => {
  const solver = new IncrementalSolver().clause(1, 2);
  const moves = solver.winningMoves();
  const { value } = await moves.next();
  await moves.next();
  expect((await solver.solve({ assumptions: value })).answer).toBe('true');
  solver.clause(1);
  await expect(moves.next()).rejects.toThrow(/changed/);
});

test('a refused call changes nothing', async () => {
  const solver = new IncrementalSolver();
  expect(await solver.solve()).toEqual({ answer: 'true', truth: true, witness: [] });
  solver.forall(1).exists(2).clause(1, 2);
  for (const misuse of [
    () => solver.clause(9, 0),
    () => solver.clause(1.5),
    () => solver.clause(2 ** 31),
    () => solver.exists(9, 1),
    () => solver.forall(9, 9),
    () => solver.forall(-9),
    () => solver.extendBlock(7, [9]),
    () => solver.pop(),
  ])
    expect(misuse).toThrow(InputError);
  for (const literal of [2, 9, 0])
    await expect(solver.solve({ assumptions: [literal] })).rejects.toThrow(InputError);
  await expect(solver.solve({ timeout: NaN })).rejects.toThrow(OptionError);
  expect(await solver.exists(9).solve()).toEqual({ answer: 'true', truth: true, failed: [] });
});
