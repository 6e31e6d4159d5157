import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { LimbooleReader } from '../../src/formats/limboole-reader.js';
import { InputError, OptionError, parse, solve } from '../../src/portable.js';

const NAMES = ['a', 'x[0]', '1', 'true', 'p.q-r', '$@_', 'constructor'];
const CONNECTIVES = [
  [['<->'], (a, b) => a === b],
  [['->', '<-'], (a, b, symbol) => (symbol === '->' ? !a || b : a || !b)],
  [['|', '/'], (a, b) => a || b],
  [['&'], (a, b) => a && b],
] as const;

/** A text with only the brackets that precedence needs, and its meaning. */
function draw(random: Random, depth: number, least = 0) {
  if (depth === 0) {
    const name = random.pick(NAMES);
    return { text: name, holds: (values) => values[name] };
  }
  const level = random.pick([0, 1, 2, 3, 4]);
  if (level === 4) {
    const { text, holds } = draw(random, depth - 1, 4);
    return { text: random.pick(['!', '~', '-']) + text, holds: (values) => !holds(values) };
  }
  const [symbols, apply] = CONNECTIVES[level];
  const symbol = random.pick([...symbols]);
  const [a, b] = [0, 1].map(() => draw(random, depth - 1, level === 1 ? 2 : level));
  const text = `${a.text} ${symbol}${random.pick([' ', '\n', ' % #a note\r\n'])}${b.text}`;
  return {
    text: level < least ? `(${text})` : text,
    holds: (values) => apply(a.holds(values), b.holds(values), symbol),
  };
}

test('random formulas mean what brute force says', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const { text, holds } = draw(random, 3);
    const marks = NAMES.map((_, index) => (index < 1 ? '' : random.pick(['#', '?', '?'])));
    const truth = (at, values) =>
      at === NAMES.length
        ? holds(values)
        : [false, true][marks[at] === '#' ? 'every' : 'some']((value) =>
            truth(at + 1, { ...values, [NAMES[at]]: value }),
          );
    const prefix = NAMES.map((name, at) => marks[at] && marks[at] + name).join(' ');
    const { answer } = await solve(`${prefix}\n${text}`, { format: 'limboole', engine: 'naive' });
    expect(answer, text).toBe(String(truth(0, {})));
  }
});

test('chunks may be cut anywhere', () => {
  const reader = new LimbooleReader();
  for (const byte of Buffer.from('#a-----b ?c % x\na-----b<->c->d')) reader.push(Uint8Array.of(byte));
  expect(reader.finish().graph.names.filter(Boolean)).toEqual(['a-----b', 'c', 'd']);
});

test.each([
  ['% a note\na & !a', 'false', 0],
  ['?v #u\nu <-> v', 'false', 0],
  ['#u ?v (u | v) & (u | !v)', 'false', 0],
  ['#u\n?v\n(u | v) & (u | !v)', 'false', 0],
  ['#u ?v\nu & v % both', 'false', 0],
  ['(a <- b) & b & !a', 'false', 0],
  ['c <- c', 'true', 0],
  ['#note\na & 0', 'false', 0],
  ['# is u true?\nu', 'true', 0],
  ['# u\nu', 'true', 1],
])('%j is %s by its content, with %d warnings', async (text, answer, count) => {
  const warnings = [];
  expect(await solve(text, { onWarning: (warning) => warnings.push(warning) })).toMatchObject({ answer });
  expect(warnings.map(({ message }) => /Limboole/.test(message))).toEqual(Array(count).fill(true));
});

test.each(['#u ?v\n(u | v) & (u | !v)', '#u\nu', '#u ?v v &\n!v', `#u\n${'u & '.repeat(20000)}u`])(
  'a text that could be either is refused until its format is named (%#)',
  async (text) => {
    expect(() => parse(text)).toThrow(/--format limboole or --format infix/);
    expect((await solve(text, { format: 'limboole' })).answer).toBe('false');
    expect((await solve(text, { format: 'infix' })).answer).toBe('true');
  },
);

test.each([
  ['a -> b -> c', 'needs brackets', 8],
  ['#a ?a a', 'quantified twice', 5],
  ['a & #b b', 'before the formula', 5],
  ['a- & b', 'cannot end', 1],
  ['(a', 'never closed', 1],
  ['a)', 'closes nothing', 2],
  ['a !b', 'expected a connective', 3],
  ['#a', 'ends too early', 3],
])('%j is refused', (text, cause, column) => {
  expect(() => parse(text, { format: 'limboole' })).toThrow(
    expect.objectContaining({ message: expect.stringContaining(cause), line: 1, column }),
  );
});

test('a comment alone, an AIGER circuit and an unknown format are refused', () => {
  expect(() => parse('# a comment')).toThrow(InputError);
  expect(() => parse('aag 1 1 0 1 0\n2\n2\n')).toThrow(/AIGER circuit.*QDIMACS/);
  expect(() => parse('a', { format: 'smt' as never })).toThrow(OptionError);
});

test.each(['const n = 2; exists x in 0..n. x == n', 'count(a, b) == 1', 'c[1] & c[2]'])(
  'the infix text %j is no DIMACS comment',
  async (text) => expect((await solve(text)).truth).toBe(true),
);
