/** The engines that read a circuit itself, on nested conjunctions and disjunctions under many blocks. */
import { expect, test } from 'vitest';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { checkStrategy } from '../../src/certificates/check-strategy.js';
import { VALID } from '../../src/certificates/judgement.js';
import { Random } from '../../src/collections/random.js';
import { bddRow } from '../../src/engines/core/bdd/row.js';
import { zddSearchRow } from '../../src/engines/papers/zdd-search/row.js';
import { valueOf } from '../../src/formula/circuit.js';
import { parse } from '../../src/input/parse.js';
import { complete, Meter } from '../../src/work/task.js';
import { runEngine } from '../support/engine-suite.js';
import { randomSettings } from '../support/random-formulas.js';

function randomQcir(random) {
  const names = Array.from({ length: random.between(5, 10) }, (_, index) => `v${index}`);
  const gates = [];
  const build = (depth) => {
    const sign = random.pick(['', '-']);
    if (depth === 0) return sign + random.pick(names);
    if (gates.length > 0 && random.chance(0.1)) return `${sign}g${random.below(gates.length)}`;
    const type = random.pick(['and', 'or', 'xor']);
    const operands = Array.from({ length: type === 'xor' ? 2 : random.between(2, 3) }, () =>
      build(random.between(depth >> 1, depth - 1)),
    );
    return `${sign}g${gates.push(`g${gates.length} = ${type}(${operands})`) - 1}`;
  };
  const output = build(4);
  const prefix = names.map((name) => `${random.pick(['exists', 'forall'])}(${name})`);
  return ['#QCIR-G14', ...prefix, `output(${output})`, ...gates].join('\n');
}

function truthOf({ circuit: { gates, output }, player }, fixed = []) {
  const play = (values) => {
    const variable = values.length;
    if (variable > gates.inputCount) return valueOf(gates.evaluate(values), output);
    const choices = [0, 1].filter((value) => !fixed.includes(2 * variable + value));
    return choices[player[variable] === 0 ? 'some' : 'every']((value) => play([...values, value]));
  };
  return play([0]);
}

test.each([bddRow, zddSearchRow])('$name decides circuits, with sound evidence', async (row) => {
  const engine = await row.load();
  const answers = { true: 0, false: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const text = randomQcir(random);
    const formula = parse(text);
    const goal = random.pick(['truth', ...row.gives]);
    const given = { goal, settings: randomSettings(random, row.options) };
    const verdict = runEngine(engine, formula, given, { slice: 2000, ticks: 1e6 });
    if (verdict === undefined) continue;
    expect(verdict.truth, text).toBe(truthOf(formula));
    answers[verdict.truth]++;
    if (goal === 'strategy')
      expect(complete(checkStrategy(formula, verdict.strategy, new Meter()))).toEqual(VALID);
    if (goal === 'move' && outerPlayerWins(formula, verdict.truth)) {
      expect(truthOf(formula, verdict.move), text).toBe(verdict.truth);
    }
  }
  expect(Math.min(answers.true, answers.false)).toBeGreaterThan(50);
});
