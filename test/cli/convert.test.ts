import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { qbf, scratch } from '../support/cli.js';

const GAME = 'exists move. forall reply. move & (exists z. z <-> reply)\n';

test("the output's extension picks the format, and the negation has the other answer", () => {
  const path = scratch();
  expect(qbf(['convert', path('game', GAME), '--negate', '-o', path('out.qcir')]).status).toBe(0);
  expect(readFileSync(path('out.qcir'), 'utf8')).toMatch(
    /^#QCIR-G14\nforall\(move\)\nexists\(reply\)\n[^]*exists\(z;/,
  );
  expect(qbf([path('out.qcir'), '--threads', '1', '--prenex', 'linear']).status).toBe(20);
});

test('DIMACS has no prefix, and names the outermost existentials', () => {
  const { status, stdout } = qbf(['convert', '-', '--to', 'dimacs'], { input: GAME });
  expect([status, stdout]).toEqual([0, 'c variable 1 move\np cnf 1 1\n1 0\n']);
});

test('a logic program goes to ASP or CHR only', () => {
  const program = scratch()('choice.lp', 'a :- not b.\nb :- not a.\n');
  expect(qbf(['convert', program, '--to', 'chr']).stdout).toContain('library(chr)');
  expect(qbf(['convert', program, '--to', 'qcir']).status).toBe(3);
});

test('bad input is located, and the input is never overwritten', () => {
  const path = scratch();
  const { status, stderr } = qbf(['convert', '-'], { input: 'forall x.\n x & )' });
  expect([status, stderr]).toEqual([4, expect.stringMatching(/^<stdin>:2:6: expected a variable/)]);
  expect(qbf(['convert', path('game', GAME), '-o', path('game')]).status).toBe(3);
});
