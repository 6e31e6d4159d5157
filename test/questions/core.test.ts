import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { and, exists, forall, FormulaBuilder, or, parse, solve } from '../../src/portable.js';
import { core } from '../../src/solver/library/questions.js';
import { bruteForce } from '../support/brute-force.js';
import { hardText } from '../support/hard.js';
import { circuitTruth, NAMES, randomExpression, truthOf } from '../support/random-expressions.js';
import { randomFormula } from '../support/random-formulas.js';
import { beyondAbstraction, randomTuning, upTo } from './support.js';

const prefixOf = ({ blocks, numbers }) =>
  blocks.map(({ player, first, last }) => [player, [...numbers.subarray(first, last + 1)]]);

function withClauses(formula, clauses) {
  const builder = new FormulaBuilder();
  for (const [player, numbers] of prefixOf(formula)) builder.quantify(player, numbers);
  for (const clause of clauses) builder.addClause(clause);
  return builder.build();
}

test('clauses: a core is false, and a minimal one is true without any one clause', async () => {
  let falseCount = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 1, 10);
    const minimal = random.chance(0.7);
    const result = await core(formula, { ...randomTuning(random), minimal });
    expect(result.truth, `seed ${seed}`).toBe(bruteForce(formula));
    if (result.truth) {
      expect(result.core ?? result.text).toBeUndefined();
      continue;
    }
    falseCount++;
    const written = parse(result.text);
    expect(prefixOf(written)).toEqual(prefixOf(formula));
    expect([written.clauseCount, bruteForce(written)]).toEqual([result.core.length, false]);
    expect(bruteForce(withClauses(formula, result.core))).toBe(false);
    if (minimal) expect(result.minimal).toBe(true);
    for (const at of result.minimal ? result.core.keys() : [])
      expect(bruteForce(withClauses(formula, result.core.toSpliced(at, 1))), `seed ${seed}`).toBe(true);
  }
  expect(falseCount).toBeGreaterThan(25);
});

test('circuits: conjuncts that have quantifiers of their own', async () => {
  for (let seed = 0; seed < 80; seed++) {
    const random = new Random(seed);
    // The flag in each conjunct tells which of them a core holds.
    const conjuncts = upTo(5).map((at) =>
      or(`flag${at}`, randomExpression(random, { size: 3, names: NAMES.slice(0, 2) })),
    );
    const quantifiers = NAMES.slice(0, 2).map(() => random.pick([exists, forall]));
    const flags = upTo(5).map((at) => `flag${at}`);
    const closed = (chosen) => quantifiers[0]('a', quantifiers[1]('b', forall(flags, and(chosen))));
    const result = await core(closed(conjuncts), {
      ...randomTuning(random),
      minimal: true,
      to: random.pick(['qcir', 'infix']),
    });
    expect(result.truth, `seed ${seed}`).toBe(truthOf(closed(conjuncts), []));
    if (result.truth) continue;
    const chosen = result.core.map((text) => conjuncts[+/flag(\d)/.exec(text)[1] - 1]);
    expect(truthOf(closed(chosen), [])).toBe(false);
    expect(circuitTruth(parse(result.text))).toBe(false);
    for (const at of chosen.keys()) expect(truthOf(closed(chosen.toSpliced(at, 1)), [])).toBe(true);
  }
});

test('QCIR is split through nested conjunctions, and keeps its names', async () => {
  const text =
    'exists(a)\nforall(b)\noutput(o)\ng = or(a, b)\nh = xor(a, b)\ni = and(g, c)\nj = or(a, -i)\no = and(-j, k)\nk = or(h, c)\nfree(c)\n';
  const result = await core(text, { minimal: true });
  expect(result).toMatchObject({ core: ['!a', 'g'], formula: { constraints: 4 } });
  expect(result.text).toContain('g = or(a, b)\no = and(-a, g)');
});

test('a long chain outlasts several games, and loses nothing', async () => {
  const chain = upTo(150).map((at) => [-at, at + 1]);
  const builder = new FormulaBuilder().clause(1).clause(-151);
  for (const clause of chain) builder.addClause(clause).clause(clause[1], 200 + clause[1]);
  expect((await core(builder, { minimal: true })).core).toEqual([[1], [-151], ...chain]);
});

test('the portfolio answers where abstraction cannot', async () => {
  const text = await beyondAbstraction();
  const result = await core(`${text}1 2 3 0\n`, { minimal: true });
  expect(result).toMatchObject({ truth: false, minimal: true });
  expect(result.core).toHaveLength(parse(text).clauseCount);
});

test('a limit keeps the smallest core so far, if there is one', async () => {
  expect(await core(hardText(), { timeout: 0.05 })).toMatchObject({ answer: 'unknown', reason: 'timeout' });
  const controller = new AbortController();
  let verdicts = 0;
  const onProgress = (line) => /search starts/.test(line) && ++verdicts === 2 && controller.abort();
  const options = {
    minimal: true,
    engine: 'search',
    preprocess: false,
    signal: controller.signal,
    onProgress,
  };
  const result = await core('p cnf 2 3\n1 0\n2 0\n-1 0\n', options);
  expect(result).toMatchObject({ answer: 'false', reason: 'interrupted', minimal: false });
  expect((await solve(result.text)).truth).toBe(false);
});

test('infix speaks of the names that let gives, and keeps the ranges', async () => {
  const text = `let low(n) = x < n & y > 0; let high = x > y + 1; let spare = z | !z;
    exists x in 0..4, z. forall y in 1..3 where y != 3. low(4) & spare & high & low(5)`;
  const result = await core(text, { minimal: true });
  expect(result).toMatchObject({ core: ['low(4)', 'high'], minimal: true });
  expect(result.text).toContain('# constraint: high');
  expect((await solve(result.text)).truth).toBe(false);
  expect((await core('let big = x > 4; exists x in 0..4, z. z & big', { minimal: true })).core).toEqual([
    'big',
  ]);
});
