import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { qbf, run, scratch } from '../support/cli.js';

const SMALL = 'p cnf 3 2\ne 1 0\na 2 0\ne 3 0\n1 2 0\n-2 3 0\n';
const example = (name) => fileURLToPath(new URL(`../../docs/examples/${name}`, import.meta.url));
const strategy = (args, input = '') => qbf(['strategy', ...args], { input });

test('a compiled base answers as its formula does, also from a pipe', () => {
  const base = strategy(['compile', '-', '--method', 'search'], SMALL).stdout;
  expect(strategy(['count', '-'], base)).toEqual({ status: 0, stdout: '2\n', stderr: '' });
  expect(strategy(['count', '-', '--outer'], SMALL).stdout).toBe('1\n');
  expect(strategy(['list', '-', '--limit', '1'], base).stdout).toBe(
    'strategy 1\n  play 1\n  if -2:\n    play -3\n  if 2:\n    play 3\n',
  );
});

test('moves tells winning, lost and illegal histories apart', () => {
  const after = (history) => strategy(['moves', '-', '--after', history], SMALL);
  expect(after('1 -2').stdout).toBe('c exists moves, and wins with\n-3 3\n');
  expect(after('-1 2').stdout).toBe('c already lost: exists threw the win away with -1\n');
  expect(after('2')).toMatchObject({ status: 3, stderr: 'qbf: illegal history: it skips 1\n' });
});

test('play takes the universal side of a false formula, and stops at a wrong or missing answer', () => {
  const file = scratch()('game.qcir', '#QCIR-G14\nexists(x)\nforall(y)\noutput(g)\ng = xor(x, y)\n');
  expect(strategy(['play', file], 'x\n').stdout).toBe(
    'c qbf plays forall, you play exists\nyou: x\nqbf: y\nqbf wins\n',
  );
  expect(strategy(['play', file], '\nz\n')).toMatchObject({
    status: 4,
    stderr: "<stdin>:2: expected x, -x, 1 or 0, not 'z'\n",
  });
  expect(strategy(['play', file]).status).toBe(4);
});

test('the shipped game is what its script writes, and opens by emptying the largest heap', () => {
  expect(run(process.execPath, [example('nim.mjs'), '1', '2', '3', '4']).stdout).toBe(
    readFileSync(example('nim.qcir'), 'utf8'),
  );
  const { status, stdout } = strategy(['play', example('nim.qcir')], '0 '.repeat(20));
  expect(status).toBe(0);
  expect(stdout).toMatch(/^qbf: ann1_h2 ann1_h1 ann1_t2 ann1_t1$[^]*^qbf wins/m);
});

test('at the limit, compile ends with 30 and writes nothing', () => {
  // Every first move leaves other clauses open, so search meets exponentially many positions.
  const bits = Array.from({ length: 60 }, (_, index) => index + 1);
  const clauses = bits.map((bit) => `${bit} ${bit + 60} 0\n`).join('');
  const path = scratch();
  const file = path(
    'f',
    `p cnf 120 60\na ${bits.join(' ')} 0\ne ${bits.map((bit) => bit + 60).join(' ')} 0\n${clauses}`,
  );
  expect(
    strategy(['compile', file, '--method', 'search', '--timeout', '0.5', '-o', path('base')]).status,
  ).toBe(30);
  expect(existsSync(path('base'))).toBe(false);
});

const SUMS = 'forall x in 1..5. exists y in 1..5. forall up. exists z. x + y == 6 & (z <-> up)';

test('play speaks of values and knows help, undo and quit, compiled or with a certificate', () => {
  const path = scratch();
  qbf(['solve', path('f.qbf', SUMS), '--certificate', path('f.aig')]);
  for (const files of [[path('f.qbf')], [path('f.qbf'), path('f.aig')]]) {
    const { status, stdout } = strategy(['play', ...files], 'undo 2 undo\nx = 5\nhelp quit\n');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /no move to take back\nyou: x=2\nqbf: y=4\nc taken back: x=2 y=4\nyou: x=5\nqbf: y=1\n/,
    );
    expect(stdout).toMatch(/c played so far: x=5 y=1\n$/);
  }
  const after = (history) =>
    strategy(['moves', path('f.qbf'), '--certificate', path('f.aig'), '--after', history]);
  expect(after('x=2').stdout).toBe('c exists moves, and wins with\ny=4\n');
  expect(after('x=2 y=3')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('plays y=4 and not y=3'),
  });
});

test('play does not believe a certificate', () => {
  const path = scratch();
  const files = [path('f', 'forall x. exists y. x <-> y'), path('c', 'aag 1 1 0 1 0\n2\n1\ni0 x\no0 y\n')];
  expect(strategy(['play', ...files], '0\n')).toMatchObject({
    status: 5,
    stderr: expect.stringContaining('you win'),
  });
});
