import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { QBF, qbf, scratch } from '../support/cli.js';
import { hardText } from '../support/hard.js';

const MATCH = 'docs/examples/match.qdimacs';
const FALSE = 'p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n-1 -2 0\n';

test('prints the result lines and the witness', () => {
  const { status, stdout, stderr } = qbf([MATCH, '10', '--qdo']);
  expect(stdout).toMatch(/^c SAT: the formula is true \([\d.]+ s, search\)\ns cnf 1 4 5\nV 1 0\nV -2 0\n$/);
  expect([status, stderr]).toEqual([10, '']);
});

test('reads standard input, packed or not', () => {
  expect(qbf(['solve'], { input: FALSE }).stdout).toContain('s cnf 0 2 2\n');
  expect(qbf(['solve', '-'], { input: gzipSync(FALSE) }).status).toBe(20);
  expect(qbf(['solve', '-'], { input: gzipSync(FALSE).subarray(0, 30) }).status).toBe(4);
  expect(qbf(['solve', '-'], { input: '∀x. ∃y. x ↔ y' }).status).toBe(10);
});

test('--json, --stats, --verbose and --quiet', () => {
  const answer = JSON.parse(qbf([MATCH, '--json', '--witness']).stdout);
  expect(answer).toMatchObject({
    answer: 'true',
    engine: 'search',
    witness: [1, -2],
    formula: { prefix: 'E[2]AE' },
  });
  expect(qbf([MATCH, '--stats']).stdout).toMatch(/^c search.decisions \d+$/m);
  expect(qbf([MATCH, '--verbose']).stderr).toMatch(/^c .*read 4 variables/);
  expect(qbf([MATCH, '--quiet'])).toEqual({ status: 10, stdout: '', stderr: '' });
});

test('--expect', () => {
  expect(qbf([MATCH, '--expect', 'sat']).status).toBe(0);
  expect(qbf([MATCH, '--expect', 'false']).status).toBe(5);
});

test('--all-witnesses', () => {
  const { stdout } = qbf(['-', '--all-witnesses'], { input: 'p cnf 2 1\n1 2 0\n' });
  expect(stdout.match(/^V .*/gm).sort()).toEqual(['V -1 2 0', 'V 1 -2 0', 'V 1 2 0']);
});

test('writes evidence that `check` accepts', () => {
  const path = scratch();
  const args = ['--certificate', path('c.aig'), '--proof', path('p.qrp'), '--verify'];
  expect(qbf([MATCH, ...args]).stdout).toContain('verified');
  expect(readFileSync(path('c.aig'), 'latin1')).toMatch(/^aig /);
  for (const file of ['c.aig', 'p.qrp']) expect(qbf(['check', MATCH, path(file)]).status).toBe(0);
});

test.each([
  [['missing.qdimacs'], 2, /^missing.qdimacs: /],
  [[MATCH, '--certificate', 'missing/c.aag'], 2, /cannot write/],
  [[MATCH, '--engine', 'oracle'], 3, /no engine 'oracle'/],
  [[MATCH, '--set', 'search.pure=maybe'], 3, /takes true\|false/],
  [[MATCH, '--set', 'purity=1'], 3, /no option 'purity'/],
  [[MATCH, '--passes', 'pure', '--no-preprocess'], 3, /preprocessing is off/],
  [[MATCH, '--engine', 'naive', '--verify'], 3, /gives no certificate/],
  [[MATCH, '--certificate', MATCH], 3, /is an input/],
  [[MATCH, '--timeout', 'soon'], 3, /positive amount/],
  [['test/cases/malformed/stray-token.qdimacs'], 4, /stray-token.qdimacs:3: x is not a literal\n$/],
])('%j ends with %i', (args, code, message) => {
  expect(qbf(args)).toMatchObject({ status: code, stdout: '', stderr: expect.stringMatching(message) });
});

test.each(['1', '2'])('limits end a run on %s thread(s) with 30, and leave no evidence', (threads) => {
  const path = scratch();
  const args = [path('hard.cnf', hardText()), '--threads', threads, '--certificate', path('c.aag')];
  const late = qbf([...args, '--timeout', '1.5']);
  expect(late).toMatchObject({
    status: 30,
    stdout: expect.stringMatching(/time limit reached.*\ns cnf -1 (1500|0) /),
  });
  expect(JSON.parse(qbf([...args, '--memory-limit', '50', '--json']).stdout).reason).toBe('memory');
  expect(existsSync(path('c.aag'))).toBe(false);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 30],
  ['SIGXCPU', 30],
])('%s prints the no-answer line and ends with %i', async (signal, code) => {
  const child = spawn(process.execPath, [
    QBF,
    scratch()('hard.cnf', hardText()),
    '--verbose',
    '--threads',
    '2',
  ]);
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => /expansion starts/.test(chunk) && child.kill(signal));
  expect((await once(child, 'close'))[0]).toBe(code);
  expect(stdout).toContain(`stopped by ${signal}`);
});

test('workers bring back evidence, and one thread repeats itself', () => {
  const file = scratch()('f.qdimacs', qbf(['generate', 'parity', '40']).stdout);
  const run = (...args) => JSON.parse(qbf([file, '--json', ...args]).stdout);
  expect(run('--threads', '2', '--verify')).toMatchObject({ answer: 'false', verified: true });
  expect(run('--threads', '1').stats).toEqual(run('--threads', '1').stats);
});

test('`options` lists every kind of row', () => {
  const { stdout } = qbf(['options']);
  for (const word of ['few-exists', 'blocked-clauses', 'search.pure=true']) expect(stdout).toContain(word);
});
