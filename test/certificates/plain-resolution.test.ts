import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { check, OptionError, solve, toQdimacs } from '../../src/portable.js';
import { qbf, scratch } from '../support/cli.js';
import { bruteForce } from '../support/brute-force.js';
import { randomFormula } from '../support/random-formulas.js';

const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
const keyOf = (literals) => `${[...new Set(literals)].sort()}`;

/**
 * The first fault of a proof under QRPcheck's rules, read from the two texts alone. It is stricter in that input
 * clauses must be as written, and that an initial cube must cover the reduced clauses without a SAT call.
 */
function faultOf(qdimacs, qrp) {
  const truth = /^r SAT$/m.test(qrp);
  const [levels, universals] = [new Map(), new Set()];
  rowsOf(qdimacs).forEach(([kind, ...words], level) => {
    for (const word of kind === 'a' || kind === 'e' ? words.slice(0, -1) : []) {
      levels.set(+word, level);
      if (kind === 'a') universals.add(+word);
    }
  });
  const levelOf = (literal) => levels.get(Math.abs(literal)) ?? -1;
  const reduced = (literals, ofCube) => {
    const isOwn = (literal) => universals.has(Math.abs(literal)) === ofCube;
    const deepest = Math.max(-2, ...literals.filter(isOwn).map(levelOf));
    return literals.filter((literal) => isOwn(literal) || levelOf(literal) < deepest);
  };
  const numeric = (text) =>
    rowsOf(text)
      .filter(([word]) => /^-?\d/.test(word))
      .map((words) => words.slice(0, -1).map(Number));
  const clauses = numeric(qdimacs);
  const steps = new Map();
  let last;
  for (const [label, ...rest] of numeric(qrp)) {
    const own = (last = rest.slice(0, rest.indexOf(0)));
    const parents = rest.slice(own.length + 1).map((parent) => steps.get(parent));
    steps.set(label, own);
    if (own.some((literal) => own.includes(-literal))) return 'a step holds a variable both ways';
    if (parents.length > 2 || parents.includes(undefined)) return 'bad parents';
    if (parents.length === 0) {
      const isAxiom = truth
        ? clauses.every((clause) => reduced(clause, false).some((literal) => own.includes(literal)))
        : clauses.some((clause) => keyOf(clause) === keyOf(own));
      if (!isAxiom) return 'no axiom';
      continue;
    }
    const [left, right = []] = parents.map((parent) => reduced(parent, truth));
    const clashes = left.filter((literal) => right.includes(-literal)).map(Math.abs);
    if (clashes.length !== parents.length - 1) return 'not one clash';
    if (clashes.some((pivot) => universals.has(pivot) !== truth)) return 'a pivot of the wrong player';
    const rid = (literals) => literals.filter((literal) => Math.abs(literal) !== clashes[0]);
    if (!own.every((literal) => rid(parents.flat()).includes(literal))) return 'a literal from nowhere';
    if (!reduced(rid([...left, ...right]), truth).every((literal) => own.includes(literal)))
      return 'a literal is dropped';
  }
  return last?.length === 0 ? undefined : 'no empty step';
}

async function expectPlain(text, options, note) {
  const result = await solve(text, { proof: true, plainResolution: true, threads: 1, ...options });
  expect(faultOf(text, result.proof), note).toBeUndefined();
  expect(await check(text, result.proof), note).toMatchObject({ valid: true, answer: result.answer });
  return result.truth;
}

test.each(['auto', 'elimination', 'qube', 'quaffle', 'iqtest'])(
  '%s gives plain proofs of true and false formulas',
  async (engine) => {
    const truths = new Set();
    for (let seed = 0; seed < (engine === 'auto' ? 300 : 80); seed++) {
      const random = new Random(seed);
      const formula = randomFormula(random, 1, 14);
      const set = { 'search.minimise': seed % 2 === 0, 'search.pure': seed % 3 === 0 };
      const truth = await expectPlain(toQdimacs(formula), { engine, seed, set }, `seed ${seed}`);
      expect(truth, `seed ${seed}`).toBe(bruteForce(formula));
      truths.add(truth);
    }
    expect(truths.size).toBe(2);
  },
);

test('plain proofs of formulas on which the search learns much', async () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const block = (index) => Array.from({ length: 7 }, (_, at) => 7 * index + at + 1);
    const pick = (...blocks) => random.pick(block(random.pick(blocks))) * random.pick([1, -1]);
    const clauses = Array.from({ length: 30 + 2 * seed }, () => [
      ...new Map(
        [pick(0, 2), pick(1, 3), pick(2, 4), pick(4), pick(0, 1, 2, 3, 4)].map((one) => [Math.abs(one), one]),
      ).values(),
    ]);
    const lines = [...[...'eaeae'].map((kind, index) => [kind, ...block(index)]), ...clauses];
    const text = `p cnf 35 ${clauses.length}\n${lines.map((line) => `${line.join(' ')} 0\n`).join('')}`;
    await expectPlain(text, { seed }, `seed ${seed}`);
  }
});

const EQUALITY =
  'p cnf 9 7\ne 1 2 3 0\na 4 5 6 0\ne 7 8 9 0\n1 4 7 0\n-1 -4 7 0\n2 5 8 0\n-2 -5 8 0\n3 6 9 0\n-3 -6 9 0\n-7 -8 -9 0\n';

test('the option is what makes the proof plain', async () => {
  expect(faultOf(EQUALITY, (await solve(EQUALITY, { proof: true })).proof)).toMatch('both ways');
  const path = scratch();
  const run = qbf(['solve', path('f', EQUALITY), '--proof', path('p'), '--plain-resolution', '--verify']);
  expect(run.status).toBe(20);
  expect(faultOf(EQUALITY, readFileSync(path('p'), 'utf8'))).toBeUndefined();
});

test('what cannot give a plain proof is refused', async () => {
  for (const options of [{ proof: false }, { engine: 'gates' }, { set: { 'search.long-distance': true } }])
    await expect(solve(EQUALITY, { proof: true, plainResolution: true, ...options })).rejects.toThrow(
      OptionError,
    );
});
