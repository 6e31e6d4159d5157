import { expect, test } from 'vitest';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { Random } from '../../src/collections/random.js';
import { abstraction } from '../../src/engines/core/abstraction/engine.js';
import { abstractionRow } from '../../src/engines/core/abstraction/row.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse } from '../../src/input/parse.js';
import { createContext } from '../../src/work/context.js';
import { step } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { engineSuite, runEngine } from '../support/engine-suite.js';

engineSuite(abstractionRow, { rounds: 1000 });

const range = (count, first = 1) => Array.from({ length: count }, (_, index) => first + index);

function refinements(builder, settings) {
  const stats = {};
  runEngine(abstraction, builder.build(), { stats, settings });
  return stats['abstraction.refinements'];
}

test('miniscoping solves independent parts apart', () => {
  const builder = new FormulaBuilder().quantify(1, range(8)).quantify(0, range(8, 9));
  for (const u of range(8)) builder.clause(u, -u - 8).clause(-u, u + 8);
  expect(refinements(builder, {})).toBe(16);
  expect(refinements(builder, { 'abstraction.miniscope': false })).toBe(256);
});

test('expansion refutes parity, which clauses alone cannot in few steps', () => {
  const size = 8;
  const builder = new FormulaBuilder().quantify(0, range(size)).forall(100).quantify(0, range(size, 101));
  for (const x of range(size)) {
    const [before, after] = [99 + x, 100 + x];
    builder
      .clause(x, before, -after)
      .clause(x, -before, after)
      .clause(-x, before, after)
      .clause(-x, -before, -after);
  }
  builder.clause(100 + size);
  expect(refinements(builder, {})).toBeLessThan(10);
  expect(refinements(builder, { 'abstraction.expansion': 0 })).toBeGreaterThan(2 ** size);
});

test('strong refinement settles at once all clauses with the same inner literals', () => {
  const builder = new FormulaBuilder().quantify(0, range(20)).forall(21).exists(22).clause(21, -22);
  for (const x of range(20)) builder.clause(x, 21, 22);
  const plain = { 'abstraction.expansion': 0 };
  expect(refinements(builder, plain)).toBeLessThan(5);
  expect(refinements(builder, { ...plain, 'abstraction.strong': false })).toBeGreaterThanOrEqual(20);
});

test('a prefix far deeper than the call stack', () => {
  const builder = new FormulaBuilder();
  const pairs = range(6000).map((index) => [2 * index - 1, 2 * index]);
  for (const [u, e] of pairs) builder.forall(u).exists(e);
  for (const [u, e] of pairs) builder.clause(u, e, e - 2 || e);
  expect(runEngine(abstraction, builder.build(), {}, { slice: 1e5 }).truth).toBe(true);
});

test('a deep circuit is encoded and projected in slices', () => {
  const size = 20_000;
  const gates = range(size, 5).map(
    (gate) => `${gate} = ${gate % 2 ? 'and' : 'or'}(${gate - 1}, ${1 + (gate % 3)})`,
  );
  const lines = ['#QCIR-G14', 'exists(1)', 'forall(2)', 'exists(3, 4)', `output(${size + 4})`, ...gates, ''];
  const formula = parse(lines.join('\n'));
  const context = createContext();
  const task = abstraction(formula, context);
  let longest = 0;
  for (let done = false; !done;) {
    const before = context.meter.ticks;
    done = step(task, context.meter, 1000).done;
    longest = Math.max(longest, context.meter.ticks - before);
  }
  expect(longest).toBeLessThan(10 * size);
});

test('thousands of independent parts, of which one depends on the first move', () => {
  const count = 3000;
  const builder = new FormulaBuilder()
    .exists(1)
    .quantify(1, range(count, 2))
    .quantify(0, range(count, count + 2));
  for (const u of range(count, 2)) builder.clause(u, -u - count).clause(-u, u + count);
  expect(
    runEngine(abstraction, builder.clause(1, 2 * count + 1).build(), { goal: 'move' }, { slice: 1e5 }),
  ).toEqual({
    truth: true,
    move: [2],
  });
});

test('plays on the gates of a circuit', () => {
  const answers = new Set();
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const operands = (gate, count) =>
      range(count).map(() => random.between(1, gate - 1) * random.pick([1, -1]));
    const prefix = range(6).map((variable) => `${random.pick(['exists', 'forall'])}(${variable})`);
    const gates = range(6, 7).map((gate) => {
      const [kind, count] = random.pick(Object.entries({ and: 3, or: 3, xor: 2, ite: 3 }));
      return `${gate} = ${kind}(${operands(gate, count)})`;
    });
    const formula = parse(['#QCIR-G14', ...prefix, 'output(12)', ...gates, ''].join('\n'));
    const verdict = runEngine(abstraction, formula, { goal: 'move' });
    expect(verdict.truth, `seed ${seed}`).toBe(bruteForce(formula));
    if (outerPlayerWins(formula, verdict.truth))
      expect(bruteForce(formula, verdict.move)).toBe(verdict.truth);
    answers.add(verdict.truth);
  }
  expect(answers.size).toBe(2);
});
