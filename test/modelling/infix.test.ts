/** What only the infix language has: indices, definitions, repetition, constants and places in errors. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { InfixReader } from '../../src/formats/infix-reader.js';
import { parseSource } from '../../src/input/parse.js';
import { InputError, OptionError, parse, solve } from '../../src/portable.js';

const read = (text, options = {}) => parse(text, { format: 'infix', ...options });

test.each([
  ['forall x in 0..2. x < 3', true],
  ['exists x in 0..2. x == 3', false],
  ['forall x in [1, 4, 6]. x != 2 & x != 5', true],
  ['∃x ∈ [1, 4, 6]: 2 ≤ x ≤ 3', false],
  ['forall x, y in 1..3, p where x < y. exists z in 1..2. z = y - x & (p | !p)', true],
  ['forall x in 1..3 where x > 5. false', true],
  ['exists x in 1..3 where x > 5. true', false],
  ['forall x in 0..7 exists y in -7..0. x == -y & x<y*-1+1 & (x<-1 -> false)', true],
  ['1 + 2 * 3 == 7 & 7 - 2 - 1 == 4 & -7 / 2 == -4 & -1 mod 3 == 2', true],
  ['forall x[1..3]. exists y[1..3]. all i in 1..3: x[i] <-> -y[4 - i]', true],
  ['exists x[1..2, 1..2]. x[1][2] & !x[1, 2]', false],
  ['exists x[1..4]. exactly(2, x[1..4]) & sum i in 1..4: i * x[i] == 7 & !x[4]', false],
  ['exists x[1..4]. (sum i in 1..4 where x[i]: i) == 7 & count(each i in 1..4 where i < 3: x[i]) == 0', true],
  ['all i in 1..3, j in i..3 where i != j: i < j', true],
  ['(all i in 1..0: false) & !(any i in []: true) & sum([]) == 0 & all([true, 1]) & !any(0)', true],
  ['exists x[0..2] in 1..3. distinct(x[0..2]) & forall i in 0..2. x[i] == 3 - i', true],
  ['let C = {r, g}; exists on[C]. forall c in C. on[c] <-> c == g', true],
  ['exists x[1..3]. all i in 1..3: i < 3 -> (x[i] ^ x[i + 1])', true],
  ['const rows = [[0, 1], [2]]; any row in rows: size(row) == 1 & row[0] == rows[1][0]', true],
  ['let fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2); fib(90) == 2880067194370816120', true],
  ['let small = x < 3; (forall x in 0..2. small) & !(forall x in 0..3. small)', true],
  ['let small = x < 3; let s = small; forall x in 0..2. s & (exists x in 5..6. !s) & s', true],
  ['let f(k) = exists y in 0..1. g & y == k; let g = x == y; forall x in 0..1. f(x) & !f(1 - x)', true],
  ['let p(k) = x; !p(1) & exists x. p(1)', true],
  [
    'let win(n) = n > 0 & exists m in 1..2 where m <= n. any k in 1..2: m == k & !win(n - k); win(5) & !win(6)',
    true,
  ],
  ['let up(a, n) = n == 0 | exists m in 0..3 where m > a. up(m, n - 1); up(0, 3) & !up(0, 4)', true],
  ['let sum = all ^ any; forall const, then in 0..1. exists all. sum & const + then <= 2', true],
])('%s is %s', async (text, truth) => {
  expect((await solve(read(text))).truth).toBe(truth);
});

test('a plain formula may use the words of models as names', async () => {
  const text = 'let const = if & in; exists in where. forall all. const & (where | all) & 1 & -0';
  const warnings = [];
  const { values } = await solve(text, { witness: true, onWarning: ({ message }) => warnings.push(message) });
  expect(values).toEqual({ if: true, in: true, where: true });
  expect(warnings).toEqual([
    expect.stringContaining('if is free'),
    expect.stringContaining("'where' is read as"),
  ]);
});

test('definitions under quantifiers that hide each other mean in a model what they do in a plain formula', async () => {
  const seen = { true: 0, false: 0 };
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const names = ['a', 'b', 'c'];
    const formula = (depth) => {
      if (depth === 0)
        return random.pick(['', '!']) + random.pick(random.chance(0.5) ? names : names.slice(-2));
      if (random.chance(0.4))
        return `(${random.pick(['exists', 'forall'])} ${random.pick([...'abc'])}. ${formula(depth - 1)})`;
      return `(${formula(depth - 1)} ${random.pick(['&', '|', '^', '->', '<->'])} ${formula(random.below(depth))})`;
    };
    let text = '';
    for (const name of 'pqr') {
      text += `let ${name} = ${formula(random.between(1, 2))}; `;
      names.push(name);
    }
    text += formula(3);
    const { truth } = await solve(text);
    seen[truth]++;
    expect((await solve(`const unused = 2; ${text}`)).truth, text).toBe(truth);
  }
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(15);
});

test('the witness has all leading moves of the player, and every free variable', async () => {
  const text =
    'exists a in 1..3 where a > 2. exists c in {r, g, b}, k in 7..7. forall u in 0..2. (z[1] | true) & u < a & c == b';
  const { witness, values } = await solve(text, { witness: true });
  expect(values).toEqual({ 'z[1]': expect.any(Boolean), a: 3, c: 'b', k: 7 });
  expect(witness.slice(1)).toEqual(['a=3', 'c=b', 'k=7']);
});

test.each([
  ['forall x in 0..3.\n  x & true', /expected a formula, not a number/, 2, 3],
  ['exists c in {r, g}. c + 1 > 0', /not a label/, 1, 23],
  ['exists c in {r, g}. c == blue', /expected a label/, 1, 23],
  ['exists x[1..3]. x[4]', /no variable x\[4\]/, 1, 17],
  ['exists x[1..3]. x', /x is an array/, 1, 17],
  ['x[i] & y', /nothing here makes i one/, 1, 3],
  ['exists x in 3..1. true', /range 3..1 is empty/, 1, 8],
  ['exists n in 1..3. all i in 1..n: a', /depends on no variable/, 1, 29],
  ['exists n in 1..3. n / 2 == 1', /each side of '\/'/, 1, 21],
  ['1 / 0 == 1', /division by zero/, 1, 3],
  ['[1, 2][2] == 1', /lists count from 0/, 1, 1],
  ['let f(a) = a; f(1, 2)', /takes 1 argument, not 2/, 1, 15],
  ['let f(a) = f(a); f(1)', /f\(1\) depends on itself/, 1, 12],
  ['const n = 2; const n = 3; true', /already in use/, 1, 20],
  ['const n = 2; exists n. n', /not a variable/, 1, 21],
  ['atmost(1, a, b)', /did you mean atMost/, 1, 1],
  ['atMost(a, b)', /a number first/, 1, 1],
  ['-a + b > 0', /two readings/, 1, 1],
  ['1 != 2 != 1', /does not chain/, 1, 3],
  ['x[1 & y', /never closed/, 1, 2],
  ['if a then b', /ends too early: expected 'else'/, 1, 12],
  ['x[1] $ y', /unexpected character/, 1, 6],
  ['all i in 1..1000000000000: x[i]', /steps of unrolling/, 1, 1],
  ['exists x[1..99999999999]. true', /steps of unrolling/, 1, 8],
  ['let f(n) = f(n + 1); f(0)', /deep, which is the limit/, 1, undefined],
  ['let f(n) = f(n * n); f(2)', /bits in one number/, 1, 16],
  ['exists x in 0..99999999999999999999. true', /past 2\^53/, 1, 8],
])('%j is refused with its place', (text, cause, line, column) => {
  expect(() => read(text)).toThrow(InputError);
  const place = { line, column: column ?? expect.any(Number) };
  expect(() => read(text)).toThrow(
    expect.objectContaining({ message: expect.stringMatching(cause), ...place }),
  );
});

test('options set constants, and no others', async () => {
  const text = 'const n = 2; const list = [1]; const on = false; on & sum(list) == n';
  for (const constants of [
    { n: 6, list: [1, [2, 3]], on: true },
    { n: '-1', list: '-1..0', on: 'true' },
  ])
    expect((await solve(text, { constants })).truth).toBe(true);
  for (const constants of [{ m: 1 }, { n: '1 +' }, { n: 1.5 }])
    expect(() => read(text, { constants })).toThrow(OptionError);
  expect(() => read('a & b', { constants: { n: 1 } })).toThrow(OptionError);
});

test('definitions name their edges', () => {
  const names = (text) => [...parseSource(text).definitions.values()];
  expect(names('let p = a <-> b; let q = a | b; p & q')).toEqual(['p', 'q']);
  expect(names('let row(i) = a[i] | b; all i in 1..2: row(i)')).toEqual(['row(1)', 'row(2)']);
});

test('a model may be cut into chunks anywhere, and nest deeply', () => {
  const bytes = readFileSync('docs/examples/nim.qbf');
  const reader = new InfixReader();
  for (const byte of bytes) reader.push(Uint8Array.of(byte));
  expect(reader.finish().graph.size).toBe(parseSource(bytes).graph.size);
  expect(read(`${'!('.repeat(10_000)}x[1]${')'.repeat(10_000)}`).names).toEqual(['', 'x[1]']);
});
