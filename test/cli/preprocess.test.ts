import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from '../../src/input/parse.js';
import { qbf, scratch } from '../support/cli.js';

const GAME = 'p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 0\n-1 2 3 0\n-2 -3 0\n';

test('a settled formula exits 10 and is still written as strict QDIMACS', () => {
  const path = scratch();
  const { status, stderr } = qbf(['preprocess', path('in', GAME), '-o', path('out'), '--stats']);
  expect(status).toBe(10);
  expect(stderr).toMatch(/^c units +\d/m);
  expect(parse(readFileSync(path('out')), { strict: true }).clauseCount).toBe(1);
});

test('--keep-outer keeps a forced outer value as a unit clause', () => {
  const { status, stdout } = qbf(['preprocess', '--keep-outer', '--passes', 'units'], { input: GAME });
  expect(status).toBe(0);
  expect(stdout).toBe('p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 0\n-2 -3 0\n2 3 0\n');
});

test.each([
  ['--passes', 'nope', /unknown pass 'nope'/],
  ['--set', 'nope=1', /unknown option 'nope'/],
  ['--set', 'qubis.deg=x', /qubis.deg takes/],
])('%s %s is refused', (flag, value, message) => {
  const { status, stderr } = qbf(['preprocess', flag, value], { input: GAME });
  expect(status).toBe(3);
  expect(stderr).toMatch(message);
});
