import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { outerPlayerWins } from '../../src/certificates/verdict.js';
import { naive } from '../../src/engines/papers/naive/naive.js';
import { and, exists, not, or } from '../../src/formula/expression.js';
import { literalName, outerVariables } from '../../src/formula/formula.js';
import { circuitReader } from '../../src/input/circuits.js';
import { fromExpression, parse, parseSource } from '../../src/input/parse.js';
import { sniffFormat } from '../../src/input/sniff.js';
import { InputError } from '../../src/work/errors.js';
import { casesIn } from '../support/cases.js';
import { runEngine } from '../support/engine-suite.js';
import { circuitTruth } from '../support/random-expressions.js';

const isQcir = ({ file }) => file.endsWith('.qcir');
const bytesOf = (text) => new TextEncoder().encode(text);

function refusal(text, options = {}) {
  try {
    parse(text, options);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  return undefined;
}

test.each(casesIn('everyday').filter(isQcir))(
  '$file gives what the index says',
  ({ path, answer, witness }) => {
    const formula = parse(readFileSync(path), { onWarning: ({ message }) => expect.fail(message) });
    const { truth, move } = runEngine(naive, formula);
    const outer = outerPlayerWins(formula, truth) ? outerVariables(formula) : [];
    const shown = outer.map((variable) => literalName(formula, move[variable - 1]));
    expect([String(truth), shown.join(' ') || 'none']).toEqual([answer, witness]);
  },
);

test.each(casesIn('malformed').filter(isQcir))('$file is refused', ({ path, line, cause }) => {
  const error = refusal(readFileSync(path));
  expect(error.message).toContain(cause);
  expect(String(error.line ?? '-')).toBe(line);
});

test.each([
  ['exists(a)\noutput(g)\ng = and(a', /truncated/, 3],
  ['exists(a)\noutput(g)\nh = and(a)', /g is not defined/, 2],
  ['exists(a)\nforall(a)\noutput(a)', /already bound on line 1/, 2],
  ['exists(a)\noutput(a)\na = and()', /a is a variable/, 3],
  ['exists(a)\routput(g)\rg = xor(a)', /xor takes 2/, 3],
  ['exists(a)\r\noutput(g)\r\ng = nand(a)', /unknown gate type/, 3],
  ['output(g)\ng = exists(a, a)', /VARIABLES; LITERAL/, 2],
  ['output(g)\ng = or(g)', /depends on itself/, 2],
  ['exists(a)\noutput(a)\noutput(-a)', /second output/, 3],
  [`exists(${'a'.repeat(5000)})`, /limit/, 1],
])('bad QCIR %# names its cause and line', (text, cause, line) => {
  expect(refusal(text)).toMatchObject({ message: expect.stringMatching(cause), line });
});

test.each([
  ['forall x.\n  x & & y', /expected a variable/, 2, 7],
  ['forall x. (x | y', /never closed/, 1, 11],
  ['x | y)', /closes nothing/, 1, 6],
  ['forall x (x)', /expected '\.'/, 1, 10],
  ['x &\n', /ends too early/, 1, 4],
  ['x y', /expected a connective/, 1, 3],
  ['x ? y', /unexpected character '\?'/, 1, 3],
  ['let g = g & x; g', /before its definition ends/, 1, 14],
])('bad infix %j points at line and column', (text, cause, line, column) => {
  expect(refusal(text)).toMatchObject({ message: expect.stringMatching(cause), line, column });
});

test.each([
  ['forall x. exists y. x <-> y', true],
  ['∃y ∀x: x ↔ y', false],
  ['true | true & false', true],
  ['true ^ true & false', true],
  ['true | true ^ true', true],
  ['false -> true -> false', true],
  ['true | true -> false', false],
  ['false <-> false -> true', false],
  ['not false and false', false],
  ['forall x. !exists x. x & !x', true],
  ['let same = x <=> y; # read where it is used\nforall x. exists y. same', true],
  ['exists z. (exists x. (x <-> z) & !x) <-> (exists y. (y <-> z) & y)', false],
  ['FREE(a)\nOUTPUT(g)\ng = AND(a, h)\nh = NOT(a)', false],
])('%j is %s', (text, truth) => {
  expect(circuitTruth(parse(text))).toBe(truth);
});

test('a name that nothing binds gives one warning', () => {
  const qcir = 'forall(a)\noutput(g)\ng = or(a, b, c)';
  for (const text of [qcir, 'forall a.\n\na | b | c']) {
    const warnings = [];
    expect(circuitTruth(parse(text, { onWarning: (warning) => warnings.push(warning) }))).toBe(true);
    expect(warnings).toEqual([{ message: expect.stringMatching(/\bb is/), line: 3 }]);
  }
  expect(refusal(qcir, { strict: true }).message).toContain('--strict');
});

test.each([
  ['c', 'qdimacs'],
  ['p', 'qdimacs'],
  ['c -> a comment\nc this or that\np cnf 0 0', 'qdimacs'],
  ['c & d', 'infix'],
  ['carry or p', 'infix'],
  ['p and q', 'infix'],
  ['# by a tool\n3 = and(1)', 'qcir'],
  ['let g = not(a); g', 'infix'],
])('%j is told as %s', (text, format) => {
  expect(sniffFormat(bytesOf(text))).toBe(format);
});

const SAMPLES = {
  qcir: '#QCIR-G14\r\nfree(é)\nforall(a, b)\noutput(-k)\ng = xor(a, x)\nh = exists(x; g)\nk = ite(h, é, -b) # end\n',
  infix: 'let g = a ^ b; # shared\r\n∀a, b. exists c. (g <-> c) && (c -> forall a. g | !long_name)',
};

test.each(Object.entries(SAMPLES))('%s may be cut into chunks anywhere', (format, text) => {
  const reader = circuitReader(format, {});
  for (const byte of bytesOf(text)) reader.push(Uint8Array.of(byte));
  expect(reader.finish()).toEqual(parseSource(text));
});

test('QCIR that starts from its output is refused wherever it is cut', () => {
  const lines = [
    'forall(a, b)',
    'output(g)',
    'g = and(h, k)',
    'h = or(a, b, m)',
    'k = or(a, -a)',
    'm = or()',
  ];
  expect(circuitTruth(parse(lines.join('\n')))).toBe(false);
  for (let kept = 2; kept < lines.length; kept++) {
    expect(refusal(lines.slice(0, kept).join('\n')).message).toContain('truncated');
  }
  const cut = lines.slice(0, -1).join('\n');
  expect(refusal(cut, { ignoreHeader: true })).toBeUndefined();
  expect(refusal(`free(m)\n${cut}`)).toBeUndefined();
});

test('a million gates deep overflow no stack', () => {
  const lines = ['exists(a)', 'forall(b)', 'output(1000000)'];
  for (let gate = 1_000_000; gate > 0; gate--)
    lines.push(`${gate} = and(${gate & 1 ? 'a' : 'b'}, -${gate - 1})`);
  expect(parse(`${lines.join('\n')}\n0 = or()`).circuit.gates.gateCount).toBe(999_999);
}, 60_000);

test('nor do deep brackets, expressions and quantifiers', () => {
  expect(circuitTruth(parse(`${'!('.repeat(50_000)}a${')'.repeat(50_000)} & !a`))).toBe(false);
  let expression = 'x';
  for (let depth = 0; depth < 20_000; depth++) expression = not(exists('x', or('x', expression)));
  expect(fromExpression(expression).circuit.gates.inputCount).toBe(20_000);
});

test('the expression builder refuses what is no expression', () => {
  for (const bad of [undefined, 3, 'two words', '-x', { operator: 'xor', operands: [] }]) {
    expect(() => fromExpression(and('a', bad))).toThrow(InputError);
  }
});
