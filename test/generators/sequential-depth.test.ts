import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { bddRow } from '../../src/engines/core/bdd/row.js';
import { zddSearchRow } from '../../src/engines/papers/zdd-search/row.js';
import { sequentialDepth } from '../../src/generators/sequential-depth.js';
import { parse } from '../../src/input/parse.js';
import { complete, Meter } from '../../src/work/task.js';
import { runEngine } from '../support/engine-suite.js';

const engines = await Promise.all([bddRow.load(), zddSearchRow.load()]);

function ask(text, depth) {
  const { answer, qcir } = complete(sequentialDepth.generate({ depth }, { text, meter: new Meter() }));
  const formula = parse([...qcir].join('\n'));
  for (const engine of engines)
    expect(runEngine(engine, formula, {}, { slice: 1e6 }).truth, text).toBe(answer);
  return answer;
}

test('a short cut counts even where no walk of exactly one step less takes it', () => {
  const ring = '.i 1\n.o 0\n0 a b\n1 a d\n- b c\n- c d\n- d a';
  expect([1, 2, 3, 4].map((depth) => ask(ring, depth))).toEqual([true, true, false, false]);
});

test('the formula has the answer that a search of the machine gives', () => {
  const answers = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const row = () =>
      `${random.pick('01-')}${random.pick('01-')} ${random.pick('aabbccde*')} ${random.pick('abcde')}`;
    const text = ['.i 2', '.o 0', ...Array.from({ length: random.between(1, 10) }, row)].join('\n');
    answers.add(ask(text, random.between(1, 3)));
  }
  expect(answers.size).toBe(2);
});
