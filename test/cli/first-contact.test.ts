/** What people type before they have read the manual, and what scripts for other solvers type. */
import { existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { asSolveArguments } from '../../src/cli/other-solvers.js';
import { Progress } from '../../src/cli/progress.js';
import { qbf, scratch } from '../support/cli.js';

const MATCH = 'docs/examples/match.qdimacs';
const FALSE = 'p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n1 -2 0\n';
const CIRCUIT = '#QCIR-G14\nexists(1, 2)\nforall(3)\noutput(5)\n4 = or(1, 3)\n5 = and(4, -2)\n';

test('with no argument, piped input is solved, and no input gives the usage', () => {
  expect(qbf([], { input: FALSE }).status).toBe(20);
  for (const stdio of ['pipe', ['ignore', 'pipe', 'pipe']])
    expect(qbf([], { stdio })).toMatchObject({ status: 3, stderr: expect.stringContaining('Usage: qbf') });
});

test.each([
  [['slove', MATCH], 3, '`qbf solve`'],
  [['covert', MATCH, '--to', 'qcir'], 3, '`qbf convert`'],
  [['play', MATCH], 3, '`qbf strategy play`'],
  [['chek'], 2, '`qbf check`'],
  [['a', 'b'], 3, 'The commands are'],
  [[MATCH, MATCH, MATCH], 3, '`qbf batch'],
  [[MATCH, '5x'], 3, 'no timeout'],
])('qbf %j says what to do', (args, status, hint) => {
  expect(qbf(args)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(hint) });
});

test('-q and -v', () => {
  expect(qbf(['-q', MATCH])).toEqual({ status: 10, stdout: '', stderr: '' });
  expect(qbf([MATCH, '-v']).stderr).toMatch(/^c /);
  expect(qbf(['check', '--help']).stdout).toContain('-q, --quiet');
});

test('a name or --format settles what a file holds', () => {
  const at = scratch();
  const text = '#u ?v\n(u | v) & (u | !v)\n';
  expect(qbf([at('f.boole', text)])).toMatchObject({ status: 20, stderr: '' });
  expect(qbf([at('f.boole'), '--format', 'infix']).status).toBe(10);
  expect(qbf([at('f.txt', text)])).toMatchObject({ status: 4, stderr: expect.stringContaining('Limboole') });
  expect(qbf(['convert', at('f.txt'), '--format', 'limboole']).stdout).toContain('a 1 0');
});

test('-D sets a constant, and a witness prints as values', () => {
  const input = 'const n = 1; exists x in 0..9. x == n';
  expect(qbf(['--witness', '-D', 'n=4'], { input }).stdout).toMatch(/^V x = 4$/m);
  expect(qbf([MATCH, '--const', 'n=4']).status).toBe(3);
});

test('convert writes no format under the name of another', () => {
  const at = scratch();
  expect(qbf(['convert', MATCH, '-o', at('x.smt2')]).status).toBe(3);
  expect(existsSync(at('x.smt2'))).toBe(false);
  expect(qbf(['convert', MATCH, '-o', at('x.what')]).stderr).toContain('warning');
  expect(readFileSync(at('x.what'), 'utf8')).toMatch(/^p cnf/);
});

test.each([
  ['depqbf --qdo --no-dynamic-nenofex', FALSE, 20, 's cnf 0 2 2\nV -1 0\n'],
  ['caqe --preprocessor bloqqer', 'p cnf 1 1\n1 0\n', 10, 'c qbf in place of caqe\nc Satisfiable\n'],
  [
    'caqe --qdo --dependency-schemes=1',
    FALSE,
    20,
    'c qbf in place of caqe\ns cnf 0 2 2\nV -1 0\n\nc Unsatisfiable\n',
  ],
  ['quabs --preprocessing 0 --partial-assignment', CIRCUIT, 10, 'V 1 -2 0\nr SAT\n'],
  ['quabs --partial-assignment', CIRCUIT.replace('-2', '-1'), 20, 'r UNSAT\n'],
])('qbf --as %s', (words, input, status, stdout) => {
  expect(qbf(['--as', ...words.split(' ')], { input })).toEqual({ status, stdout, stderr: '' });
});

test("other solvers' flags are translated, or refused by name", () => {
  const translate = (words) => asSolveArguments(words.split(' ')).join(' ');
  expect(translate('--as=depqbf --max-secs=5 --dep-man=simple f')).toBe('--lines-of depqbf --timeout 5 -- f');
  expect(translate('--as caqe --miniscoping f')).toBe('--lines-of caqe -- f');
  expect(() => translate('--as depqbf --trace=bqrp f')).toThrow('does not offer --trace');
  expect(() => translate('--as quabs --qdo f')).toThrow('does not know --qdo');
  expect(() => translate('--as toString')).toThrow('depqbf, caqe, quabs');
});

test.each([
  [true, {}, /^\r.\[Ksolving: \d+ s, \d+ MB[^\n]*\r.\[K$/],
  [true, { quiet: true }, /^$/],
  [false, {}, /^$/],
])('the progress line, where a terminal is %s, with %j', (isTTY, flags, pattern) => {
  let written = '';
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  vi.stubEnv('TERM', 'xterm');
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY, write: (text) => (written += text) } as never);
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs().restoreAllMocks());
  const progress = new Progress(flags);
  progress.start();
  vi.advanceTimersByTime(900);
  expect(written).toBe('');
  vi.advanceTimersByTime(200);
  progress.stop();
  expect(written).toMatch(pattern);
});
