/** Every reader meets the same seeded damage, and must give a usable result or an `InputError` of one line. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { resultsReader } from '../../src/batch/results.js';
import { Random } from '../../src/collections/random.js';
import { aspReader } from '../../src/formats/asp-reader.js';
import { readWhole } from '../../src/formats/collecting.js';
import { readKiss } from '../../src/formats/kiss-reader.js';
import { check, Game, InputError, parse, solve, toQdimacs } from '../../src/portable.js';
import { chrLines } from '../../src/transform/logic/to-chr.js';
import { damaged } from '../support/evidence.js';

const SEEDS = 500;
const EXTREME_NUMBERS = [
  '0',
  '-0',
  '1e9',
  '67108864',
  '2147483647',
  '-2147483648',
  '4294967297',
  '9'.repeat(400),
];

const textOf = (bytes) => new TextDecoder().decode(bytes);
const QDIMACS = 'c a sample\np cnf 4 5\ne 1 0\na 2 3 0\ne 4 0\n1 2 4 0\n2 3 -4 0\n-2 4 0\n-3 4 0\n1 -4 0\n';
const QCIR =
  '#QCIR-G14\r\nfree(é)\nforall(a, b)\noutput(-k)\ng = xor(a, x)\nh = exists(x; g)\nk = ite(h, é, -b) # end\n';
const INFIX = 'let g = a ^ b; # shared\r\n∀a, b. exists c. (g <-> c) && (c -> forall a. g | !long_name)';
const MODEL =
  'const n = 3; let C = {r, g};\nlet f(i) = if i < 2 then [1, 2][i] else f(i - 1) * 2;\n' +
  'exists x[1..n], p. forall y in 0..n, c in C where y != 2. atMost(n mod 2, x[1..n]) | c == r | sum i in 1..n: f(i) * x[i] >= y';
const ASP =
  'p(s(-1), a). %* a\nnote *% q(L) :- p(L, _), p(_, C), not r(f(C)), C <> L.\n:- not q(1).\n1 { r(X) : q(X); t } 2.';
const BINARY_AIGER = Buffer.from('aig 3 2 0 3 1\n1\n7\n1\n\x01\x02i0 2\ni1 3\no0 1\no1 4\no2 result\n');
const { certificate, proof } = await solve(QDIMACS, { certificate: true, proof: true, preprocess: false });
const { proof: derivation } = await solve(QDIMACS, { engine: 'gates', proof: true, preprocess: false });

function useFormula(bytes, random) {
  const formula = parse(bytes, { strict: random.chance(0.2), ignoreHeader: random.chance(0.2) });
  expect(formula.literals.every((literal) => literal >= 2 && literal >> 1 <= formula.variableCount)).toBe(
    true,
  );
  expect(new Set(formula.numbers).size).toBe(formula.variableCount + 1);
  expect(toQdimacs(formula)).toMatch(/^p cnf \d+ \d+\n/);
}

/** The formula is true, so nothing may pass for evidence that it is false. */
async function useEvidence(bytes) {
  const { valid, answer } = await check(QDIMACS, bytes);
  if (valid) expect(answer).toBe('true');
}

function useMachine(bytes) {
  const { transitions, inputCount, stateCount } = readKiss(textOf(bytes));
  expect(transitions.every(({ input, to }) => input.length === inputCount && to < stateCount)).toBe(true);
}

function useProgram(bytes) {
  expect([...chrLines(readWhole(aspReader(), bytes))]).toContain('next <=> true.');
}

async function useStrategies(bytes) {
  expect(await Game.fromText(textOf(bytes)).count()).toBeDefined();
}

function useResults(bytes) {
  readWhole(
    resultsReader(({ file }) => expect(file).toBeTypeOf('string')),
    bytes,
  );
}

function withExtremeNumber(random, sample) {
  const text = Buffer.from(sample).toString('latin1');
  const { index, 0: digits } = random.pick([...text.matchAll(/\d+/g)]);
  return Buffer.from(
    text.slice(0, index) + random.pick(EXTREME_NUMBERS) + text.slice(index + digits.length),
    'latin1',
  );
}

test.each([
  ['QDIMACS', QDIMACS, useFormula],
  ['QDIMACS in UTF-16', Buffer.from(`\ufeff${QDIMACS}`, 'utf16le'), useFormula],
  ['QCIR', QCIR, useFormula],
  ['infix', `${INFIX} | 0`, useFormula],
  ['an infix model', MODEL, useFormula],
  ['Limboole', '% a note\n#u[0] ?v.1 (u[0] <- v.1 / ~w-2) & !(v.1 <-> -u[0]) % end', useFormula],
  ['Limboole that starts like infix', '#u1 ?v\n?w (u1 -> v) & (w | u1)', useFormula],
  ['AIGER text', certificate, useEvidence],
  ['binary AIGER', BINARY_AIGER, useEvidence],
  ['QRP', proof, useEvidence],
  ['a derivation', derivation, useEvidence],
  ['a witness', 'c a solver\ns cnf 1 4 5\nV 1 0\n', useEvidence],
  ['a witness in JSON', '{"answer":"true","witness":[1]}', useEvidence],
  ['KISS', readFileSync('docs/examples/lock.kiss'), useMachine],
  ['a logic program', ASP, useProgram],
  ['compiled strategies', readFileSync('test/strategies/version-1.base'), useStrategies],
  ['batch results', readFileSync('test/batch/version-1.jsonl'), useResults],
])('%s, damaged, is read or refused', async (_, sample, use) => {
  await use(Buffer.from(sample), { chance: () => false });
  let refused = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    try {
      await use((random.chance(0.2) ? withExtremeNumber : damaged)(random, sample), random);
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
      expect(error.message, `seed ${seed}`).toMatch(/^[^\p{Cc}]+$/u);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(SEEDS / 10);
});
