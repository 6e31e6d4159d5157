import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../../src/collections/random.js';
import { searchRow } from '../../../src/engines/search/row.js';
import { parse, solve } from '../../../src/portable.js';
import { casesIn } from '../../support/cases.js';
import { engineSuite } from '../../support/engine-suite.js';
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
