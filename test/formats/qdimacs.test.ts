import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { QdimacsReader } from '../../src/formats/qdimacs-reader.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { FormulaBuilder, InputError, parse, solve } from '../../src/portable.js';
import { casesIn } from '../support/cases.js';
import { randomFormula } from '../support/random-formulas.js';

const clauseCases = (folder) => casesIn(folder).filter(({ file }) => !file.endsWith('.qcir'));

function errorOf(text, options = {}) {
  try {
    parse(text, options);
  } catch (error) {
    return error;
  }
}

test.each(clauseCases('everyday'))(
  '$file gives what its index says',
  async ({ path, answer, witness, warns }) => {
    const warnings = [];
    const result = await solve(readFileSync(path), {
      witness: true,
      onWarning: (warning) => warnings.push(warning),
    });
    expect(result.answer).toBe(answer);
    expect(warnings).toHaveLength(warns === 'yes' ? 1 : 0);
    if (witness === 'any') expect(result.witness.length).toBeGreaterThan(0);
    else expect(result.witness?.join(' ') ?? 'none').toBe(witness);
  },
);

test.each(clauseCases('malformed'))('$file is refused', ({ path, line }) => {
  const error = errorOf(readFileSync(path));
  expect(error).toBeInstanceOf(InputError);
  if (line !== '-') expect(error.line).toBe(+line);
});

test('a short file is read on request, and a lenient one refused on request', () => {
  expect(errorOf('p cnf 1 2\n1 0\n').message).toContain('--ignore-header');
  expect(parse('p cnf 1 2\n1 0\n', { ignoreHeader: true }).clauseCount).toBe(1);
  expect(errorOf('p cnf 2 1\ne 1 0\ne 2 0\n1 2 0\n')).toBeUndefined();
  expect(errorOf('p cnf 2 1\ne 1 0\ne 2 0\n1 2 0\n', { strict: true })).toBeInstanceOf(InputError);
});

test('memory follows what is present, not what the header claims', () => {
  expect(parse('p cnf 2000000000 1\n1999999999 0\n').variableCount).toBe(1);
});

test('what is written reads back the same, however the chunks are cut', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const formula = randomFormula(random, 1, 40);
    const bytes = Buffer.from(toQdimacs(formula, ['a comment\np cnf 1 1']));
    const reader = new QdimacsReader({});
    for (let at = 0; at < bytes.length;) reader.push(bytes.subarray(at, (at += random.between(1, 9))));
    expect(toQdimacs(reader.finish())).toBe(toQdimacs(formula));
  }
});

test('the builder refuses what is no literal, and a variable bound twice', () => {
  expect(() => new FormulaBuilder().clause(1, 0)).toThrow(InputError);
  expect(() => new FormulaBuilder().clause(1.5)).toThrow(InputError);
  expect(() => new FormulaBuilder().exists(1).forall(1)).toThrow(InputError);
});

// A line that spans two chunks never takes the quick way, so single bytes show what the careful way makes of a text.
test('plain lines are read as any other, with the same warnings and errors', () => {
  const outcomeOf = (bytes, chunkSize, options) => {
    const warnings = [];
    const reader = new QdimacsReader({ ...options, onWarning: (warning) => warnings.push(warning) });
    try {
      for (let at = 0; at < bytes.length; at += chunkSize) reader.push(bytes.subarray(at, at + chunkSize));
      return { text: toQdimacs(reader.finish()), warnings };
    } catch (error) {
      return { error: error.message, line: error.line, warnings };
    }
  };
  const oddities = [
    '0',
    '-0',
    '-',
    ' ',
    '\t',
    '\r',
    '\n',
    '\r\n',
    '1 -1 ',
    '2 2 ',
    '00',
    '99 ',
    '4294967297',
    'c',
    '1 0\n',
  ];
  let refused = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    let text = toQdimacs(randomFormula(random, 2, 12));
    if (random.chance(0.3)) text = text.replaceAll('\n', random.pick(['\r\n', ' \n']));
    for (let count = random.below(3); count > 0; count--) {
      const at = random.between(text.length >> 1, text.length);
      text = text.slice(0, at) + random.pick(oddities) + text.slice(at + random.below(2));
    }
    const options = { strict: random.chance(0.1), ignoreHeader: random.chance(0.2) };
    const expected = outcomeOf(Buffer.from(text), 1, options);
    expect(outcomeOf(Buffer.from(text), random.between(10, 400), options), text).toEqual(expected);
    if (expected.error) refused++;
  }
  expect(refused).toBeGreaterThan(100);
  expect(refused).toBeLessThan(1000);
});
