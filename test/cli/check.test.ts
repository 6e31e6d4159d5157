import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { qbf, scratch } from '../support/cli.js';

const COPY = 'p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n';
const certificate = (output) => `aag 1 1 0 2 0\n2\n${output}\n1\ni0 1\no0 2\no1 result\n`;

test('valid evidence ends with 0, also packed or piped', () => {
  const path = scratch();
  expect(qbf(['check', path('f', COPY), path('c', gzipSync(certificate(2)))])).toEqual({
    status: 0,
    stdout: 'valid certificate: the formula is true\n',
    stderr: '',
  });
  const { stdout } = qbf(['check', path('f'), '-', '--json'], { input: 's cnf 1 2 2\n' });
  expect(JSON.parse(stdout)).toEqual({ valid: true, kind: 'witness', answer: 'true' });
});

test('a beaten strategy ends with 5 and the moves that beat it', () => {
  const path = scratch();
  expect(qbf(['check', path('f', COPY), path('c', certificate(1))])).toMatchObject({
    status: 5,
    stdout: 'invalid certificate: the opponent can beat the strategy\nV -1 0\n',
  });
});

test('malformed evidence ends with 4 and names its line', () => {
  const path = scratch();
  expect(qbf(['check', path('f', COPY), path('c', certificate('x'))])).toMatchObject({
    status: 4,
    stderr: `${path('c')}:3: expected an output\n`,
  });
});

test('no question is emitted for a certificate that fails before it', () => {
  const path = scratch();
  const unfit = certificate(2).replace('i0 1', 'i0 2');
  expect(qbf(['check', path('f', COPY), path('c', unfit), '--emit-cnf', path('q')]).status).toBe(5);
  expect(existsSync(path('q'))).toBe(false);
});

test('an option for another kind of evidence ends with 3, and the time limit with 30', () => {
  const path = scratch();
  const args = ['check', path('f', COPY), path('c', certificate(2))];
  expect(qbf([...args, '--weak']).status).toBe(3);
  expect(qbf([...args, '--timeout', '1ms']).status).toBe(30);
});

test.each([
  ['witness', ['--witness']],
  ['witness', ['--witness', '--json']],
  ['certificate', ['--certificate', 'out.aig']],
  ['proof', ['--proof', 'out']],
  ['derivation', ['--engine', 'gates', '--proof', 'out']],
])('the %s of qbf solve %j holds for its formula alone', (kind, flags) => {
  const path = scratch();
  const options = { cwd: path() };
  const game = (prefix) => `p cnf 3 3\n${prefix}\n3 0\n1 -2 0\n-1 2 0\n`;
  const input = qbf(['solve', path('f', game('e 3 0\na 1 0\ne 2 0')), ...flags], options).stdout;
  const evidence = kind === 'witness' ? '-' : flags.at(-1);
  const checkAgainst = (file) => qbf(['check', file, evidence], { ...options, input });
  expect(checkAgainst('f').stdout).toBe(`valid ${kind}: the formula is true\n`);
  expect(checkAgainst(path('other', game('e 3 2 0\na 1 0'))).status).toBe(5);
});

test('a log of the SAT solver is replayed for its own certificate alone', () => {
  const path = scratch();
  const args = ['check', path('f', COPY), path('c', certificate(2))];
  expect(qbf([...args, '--emit-lrat', path('log')]).status).toBe(0);
  expect(qbf([...args, '--lrat', path('log')]).stdout).toBe('valid certificate: the formula is true\n');
  expect(qbf(['check', path('f'), path('wrong', certificate(1)), '--lrat', path('log')])).toMatchObject({
    status: 5,
    stdout: expect.stringContaining('of the log'),
  });
  expect(qbf([...args, '--lrat', path('log'), '--sat-solver', 'cadical']).status).toBe(3);
});

test.each([
  ['console.log("s UNKNOWN")', 30],
  ['console.log("s UNSATISFIABLE"); process.exitCode = 10', 30],
  ['console.log("s UNSATISFIABLE"); process.exitCode = 1', 30],
  ['console.log("s SATISFIABLE\\nv 1 0")', 30],
  ['process.exitCode = 10', 5],
])('a SAT solver that runs %j ends the check with %i', (script, status) => {
  const path = scratch();
  const solver = `"${process.execPath}" "${path('solver.cjs', script)}"`;
  expect(qbf(['check', path('f', COPY), path('c', certificate(2)), '--sat-solver', solver]).status).toBe(
    status,
  );
});
