import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { elimination } from '../../src/engines/core/elimination/engine.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { parse } from '../../src/input/parse.js';
import { preprocess } from '../../src/preprocess/preprocess.js';
import { simplifyFormula } from '../../src/preprocess/standalone.js';
import { PASSES, PREPROCESS_OPTIONS } from '../../src/preprocess/table.js';
import { createContext } from '../../src/work/context.js';
import { complete, step } from '../../src/work/task.js';
import { bruteForce } from '../support/brute-force.js';
import { casesIn } from '../support/cases.js';
import { expectSound, runEngine } from '../support/engine-suite.js';
import { randomSettings } from '../support/random-formulas.js';
import { behindPasses, decide, NAMES, passFormula, randomPasses, SCALE } from './support.js';

/** Checks one random case. Returns whether the named pass changed the formula. */
function checkCase(seed, choosePasses, watched) {
  const random = new Random(seed);
  const formula = passFormula(random);
  const passes = choosePasses(random);
  const goal = random.pick(['truth', 'move', 'strategy', 'strategy']);
  const settings = random.chance(0.5) ? randomSettings(random, PREPROCESS_OPTIONS) : {};
  const stats = {};
  const verdict = runEngine(behindPasses(passes, random), formula, { goal, settings, stats });
  expectSound(formula, verdict, goal, JSON.stringify({ seed, passes, goal, settings }));
  return Boolean(stats[`preprocess.${watched}.changes`]);
}

test.each(NAMES)('%s alone keeps the answer, the move and the strategy', (name) => {
  let changed = 0;
  for (let seed = 0; seed < 200 * SCALE; seed++) changed += +checkCase(seed, () => [name], name);
  // Clauses are reduced as they are loaded, before any pass.
  if (name !== 'reduction') expect(changed).toBeGreaterThan(0);
});

test('random sequences of passes keep the answer, the move and the strategy', () => {
  for (let seed = 0; seed < 2500 * SCALE; seed++) checkCase(1_000_000 + seed, randomPasses);
});

test('no pass falls into a trap', () => {
  for (const { file, path, answer } of casesIn('traps')) {
    const formula = parse(readFileSync(path));
    const alone = formula.variableCount <= 20 ? NAMES.map((name) => [name]) : [];
    for (const passes of [undefined, ...alone]) {
      const context = createContext({
        settings: { 'preprocess.effort': 3000, 'preprocess.sat-effort': 3000 },
      });
      const { formula: simpler } = complete(preprocess(formula, context, passes));
      const verdict = runEngine(elimination, simpler, {}, { slice: 10_000, ticks: 1_000_000 });
      if (verdict || alone.length > 0) expect(String(verdict.truth), `${file} ${passes}`).toBe(answer);
    }
  }
});

test('the standalone result is strict QDIMACS, and with keepOuter has the same winning moves', () => {
  for (let seed = 0; seed < 600 * SCALE; seed++) {
    const random = new Random(seed);
    const formula = passFormula(random, 10);
    const options = { passes: randomPasses(random), keepOuter: random.chance(0.7) };
    const { formula: simpler, truth } = complete(simplifyFormula(formula, createContext(), options));
    const about = `${JSON.stringify(options)}\n${toQdimacs(formula)}`;
    const reread = parse(toQdimacs(simpler), { strict: true });
    expect(decide(reread), about).toBe(bruteForce(formula));
    expect(truth ?? decide(reread), about).toBe(bruteForce(formula));
    for (let tries = 0; options.keepOuter && tries < 6; tries++) {
      const move = Array.from(
        { length: formula.blocks[0].last },
        (_, index) => 2 * (index + 1) + random.below(2),
      );
      const there = move
        .map((literal) => 2 * reread.numbers.indexOf(formula.numbers[literal >> 1]) + (literal & 1))
        .filter((literal) => literal > 1);
      expect(decide(reread, there), about).toBe(bruteForce(formula, move));
    }
  }
});

test('passes that cannot keep the goal are left out, and named', () => {
  const lines = [];
  const formula = parse('p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n');
  runEngine(behindPasses(NAMES), formula, { goal: 'strategy', log: (line) => lines.push(line) });
  for (const { name, keeps } of PASSES)
    expect(lines[0].split(/[:,] /).includes(name)).toBe(keeps !== 'strategy');
});

test('a chain of units through one long clause costs linear work', () => {
  const ticksFor = (length) => {
    const numbers = Array.from({ length }, (_, index) => index + 1);
    const chain = numbers.map((number) => (number === 1 ? '1 0' : `${1 - number} ${number} 0`));
    const long = `${numbers.map((number) => -number).join(' ')} 0`;
    const context = createContext();
    const formula = parse([`p cnf ${length} ${length + 1}`, ...chain, long, ''].join('\n'));
    expect(complete(simplifyFormula(formula, context)).truth).toBe(false);
    return context.meter.ticks;
  };
  expect(ticksFor(20_000)).toBeLessThan(11 * ticksFor(2000));
});

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** The most ticks between two pauses. */
function longestSlice(builder, pass) {
  const context = createContext();
  const task = preprocess(builder.build(), context, [pass]);
  let longest = 0;
  for (let done = false; !done;) {
    const before = context.meter.ticks;
    done = step(task, context.meter, 10_000).done;
    longest = Math.max(longest, context.meter.ticks - before);
  }
  return longest;
}

test('a unit in many clauses is propagated in slices', () => {
  const builder = new FormulaBuilder().clause(1);
  for (const number of range(2, 20_000)) builder.clause(-1, number, number + 1);
  expect(longestSlice(builder, 'units')).toBeLessThan(100_000);
});

test.each(['extended-failed-literals', 'vivification', 'covered-clauses'])(
  '%s pauses on long clauses',
  (pass) => {
    const length = 12_000;
    const builder = new FormulaBuilder().clause(-1, 2 * length, 2 * length + 1);
    builder.addClause(range(1, length)).addClause([...range(1, length - 1), -length]);
    for (const number of range(1, length - 1)) builder.clause(number, -number - 1);
    expect(longestSlice(builder, pass)).toBeLessThan(2_500_000);
  },
);

test('resolution-paths pauses on a long clause of universals', () => {
  const builder = new FormulaBuilder().quantify(1, range(1, 3000)).exists(3001).addClause(range(1, 3001));
  expect(longestSlice(builder, 'resolution-paths')).toBeLessThan(1_000_000);
});

test('copies get unused numbers even when the largest number is taken', () => {
  const text =
    'p cnf 2147483647 4\ne 1 0\na 2 0\ne 3 2147483647 0\n1 2 3 0\n-2 3 2147483647 0\n-3 -2147483647 -1 0\n-3 2147483647 0\n';
  const { formula } = complete(simplifyFormula(parse(text), createContext(), { passes: ['expansion'] }));
  expect([...formula.numbers]).toEqual([0, 1, 3, 2147483647, 4, 5]);
});
