import { describe, expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { skolemRow } from '../../src/engines/papers/skolem/row.js';
import { engineSuite, expectSound, runEngine } from '../support/engine-suite.js';
import { randomFormula } from '../support/random-formulas.js';

const engine = await skolemRow.load();
const RULES = ['units', 'pure', 'subsumption', 'hyper-binary', 'equivalences', 'resolution'];
const only = (rule) => Object.fromEntries(RULES.map((name) => [`skolem.${name}`, name === rule]));

engineSuite(skolemRow, { rounds: 300, decides: 0.8 });

// The cheap rules settle most small formulas, so each rule and each complete style is also tried alone.
describe.each([
  ...RULES.map((rule) => [`the rule ${rule} before grounding`, { ...only(rule), 'skolem.styles': 'SG' }]),
  ...['R', 'B', 'G'].map((style) => [`style ${style} with no rule`, { ...only(), 'skolem.styles': style }]),
  ['branching with small groundings', { 'skolem.styles': 'BG', 'skolem.ground': 12, 'skolem.tree': false }],
])('%s', (_, settings) => {
  test('decides as brute force does, with a winning strategy', () => {
    for (let seed = 0; seed < 120; seed++) {
      const formula = randomFormula(new Random(seed), 6, 12);
      const goal = formula.clauseCount < 25 ? 'strategy' : 'truth';
      const verdict = runEngine(engine, formula, { goal, settings }, { slice: 10_000 });
      expectSound(formula, verdict, goal, `seed ${seed}`);
    }
  });
});

test('incomplete styles give up rather than guess', () => {
  const settings = { ...only('units'), 'skolem.styles': 'S' };
  const formulas = Array.from({ length: 20 }, (_, seed) => randomFormula(new Random(seed), 10, 12));
  expect(formulas.map((formula) => runEngine(engine, formula, { settings }))).toContain(undefined);
});
