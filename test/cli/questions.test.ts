import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { qbf, scratch } from '../support/cli.js';
import { hardText } from '../support/hard.js';

const TRUE = 'p cnf 3 2\ne 1 2 0\na 3 0\n1 2 3 0\n-1 -2 3 0\n';
const FALSE = 'p cnf 3 3\na 1 0\ne 2 3 0\n1 2 0\n3 0\n1 -2 0\n';

test('--minimize prints the costs, and a move that `check` accepts', () => {
  const at = scratch();
  const { status, stdout } = qbf([at('f', TRUE), '--minimize', `@${at('terms', '3*1\n2*2\n')}`]);
  expect(status).toBe(10);
  expect(stdout).toMatch(
    /^(o 3\n)?o 2\nc SAT.*\nc cost 2 is the best there is\ns cnf 1 3 2\nV -1 0\nV 2 0\n$/,
  );
  expect(qbf(['check', at('f'), at('answer', stdout)]).status).toBe(0);
});

test('--maximize with --json, for the universal player', () => {
  const { status, stdout } = qbf(['--maximize', '-1', '--json'], { input: FALSE });
  expect([status, JSON.parse(stdout)]).toMatchObject([
    20,
    { answer: 'false', cost: 1, optimal: true, witness: [-1] },
  ]);
});

test('core writes a file for a false formula only', () => {
  const at = scratch();
  expect(qbf(['core', '-', '-o', at('core')], { input: TRUE }).status).toBe(10);
  expect(existsSync(at('core'))).toBe(false);
  const { status, stdout } = qbf(['core', '-', '--minimal', '--json', '-o', at('core')], { input: FALSE });
  expect([status, JSON.parse(stdout)]).toMatchObject([
    20,
    {
      minimal: true,
      core: [
        [1, 2],
        [1, -2],
      ],
    },
  ]);
  expect(readFileSync(at('core'), 'utf8')).toBe('p cnf 3 2\na 1 0\ne 2 3 0\n1 2 0\n1 -2 0\n');
});

test('eliminate writes the format that the name asks for', () => {
  const at = scratch();
  const { status, stdout } = qbf(['eliminate', '-', '--json', '-o', at('c.infix')], {
    input: 'forall y. a | y',
  });
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { variables: ['a'], gates: 0 }]);
  expect(readFileSync(at('c.infix'), 'utf8')).toBe('a\n');
});

test.each([[['solve', '--minimize', '1']], [['core']], [['eliminate']]])(
  '%j ends with 30 at a limit',
  (words) => {
    const input = hardText()
      .replace(/^p .*\n/, '$&e 1 0\na 2 0\n')
      .replace(/^e 1 2 .*\n/m, '');
    const { status, stdout } = qbf([...words, '-', '--timeout', '0.3', '--json'], { input });
    expect([status, JSON.parse(stdout).reason]).toEqual([30, 'timeout']);
  },
);

test.each([
  [['solve', '--minimize', '3']],
  [['solve', '--minimize', '1', '--maximize', '1']],
  [['eliminate', '-o', 'c.qdimacs']],
])('%j is a wrong command line', (words) => {
  expect(qbf([...words, '-'], { input: TRUE })).toMatchObject({ status: 3, stdout: '' });
});
