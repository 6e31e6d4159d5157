/** The examples are short, and what they find passes a check in plain JavaScript. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve } from '../../src/portable.js';
import { run } from '../support/cli.js';

const textOf = (file) => readFileSync(`docs/examples/${file}`, 'utf8');
const solved = (file, constants) =>
  solve(textOf(file), { constants, witness: true, onWarning: ({ message }) => expect.fail(message) });
const printed = (file, ...words) => run(process.execPath, [`docs/examples/${file}`, ...words]).stdout;

test.each(['nim.qbf', 'tic-tac-toe.qbf', 'sorting-network.mjs', 'repair.mjs', 'plan.qbf'])(
  '%s has at most 40 lines',
  (file) => {
    expect(textOf(file).trimEnd().split('\n').length).toBeLessThanOrEqual(40);
  },
);

test.each([[[1, 2, 3]], [[2, 2]], [[1, 3]], [[2, 3, 2]], [[0, 1]]])(
  'Nim on %j follows the nim-sum',
  async (heaps) => {
    const nimSum = (sizes) => sizes.reduce((a, b) => a ^ b);
    const { truth, values } = await solved('nim.qbf', { heaps });
    expect(truth).toBe(nimSum(heaps) !== 0);
    if (!truth) return;
    const at = values['heap[1]'] - 1;
    expect(nimSum(heaps.with(at, heaps[at] - values['take[1]']))).toBe(0);
  },
);

test('tic-tac-toe is a draw', async () => {
  expect((await solved('tic-tac-toe.qbf', {})).truth).toBe(false);
  expect((await solved('tic-tac-toe.qbf', { draw: true })).truth).toBe(true);
});

test('the least network on four wires has five comparators, and sorts', () => {
  const network = JSON.parse(/^5 comparators: (.*)/.exec(printed('sorting-network.mjs', '4'))[1]);
  for (let input = 0; input < 256; input++) {
    const values = [0, 2, 4, 6].map((shift) => (input >> shift) & 3);
    const sorted = values.toSorted();
    for (const [low, high] of network) [values[low], values[high]] = [values[low], values[high]].sort();
    expect(values).toEqual(sorted);
  }
});

test('the repair names the faulty gate', () => {
  expect(printed('repair.mjs')).toBe('gate passed must be and, not or\n');
});

test('the plan works from every start, and no shorter one does', async () => {
  expect((await solved('plan.qbf', { steps: 6 })).truth).toBe(false);
  const floor = [11, 21, 31, 12, 32, 13, 23, 33];
  const shifts = { north: -1, south: 1, east: 10, west: -10 };
  const steps = Object.values((await solved('plan.qbf', {})).values).map((step) => shifts[step]);
  const end = (start) =>
    steps.reduce((cell, shift) => (floor.includes(cell + shift) ? cell + shift : cell), start);
  expect(floor.map(end)).toEqual(floor.map(() => 23));
});

test('the models in the manual are the real ones', async () => {
  expect(readFileSync('docs/tutorial.md', 'utf8')).toContain(textOf('nim.qbf'));
  const [ring] = /^ {4}const n = 5;\n(.+\n)+/m.exec(readFileSync('docs/modelling.md', 'utf8'));
  expect((await solve(ring)).truth).toBe(true);
});

test('the recipe for CommonJS runs', () => {
  const [, code] = /```cjs\n([^]*?)```/.exec(readFileSync('docs/library.md', 'utf8'));
  expect(run(process.execPath, ['--input-type=commonjs', '-e', code])).toMatchObject({
    status: 0,
    stdout: 'true\n',
  });
});
