/** `qbf --as depqbf` against DepQBF itself. */
import { expect, test } from 'vitest';
import { asSolveArguments } from '../../src/cli/other-solvers.js';
import { qbf, run } from '../support/cli.js';

/** Where the outermost player wins, one move does, so the lines must be the same. */
const FORMULAS = [
  'p cnf 3 2\ne 1 0\na 2 0\ne 3 0\n1 2 0\n-2 3 0\n',
  'p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n1 -2 0\n',
  'p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n',
  'p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n-1 -2 0\n',
  'p cnf 9 3\ne 7 0\na 2 0\ne 3 0\n-7 2 0\n3 -3 0\n-2 3 0\n',
  'p cnf 2 2\n1 0\n-1 -2 0\n',
];

test.each(['--no-qbce-dynamic', '--qdo', '--qdo --dep-man=simple --long-dist-res --max-secs=100'])(
  'the lines and the exit code under %s',
  (words) => {
    for (const input of FORMULAS) {
      const { status, stdout } = run('depqbf', words.split(' '), { input });
      expect(qbf(['--as', 'depqbf', ...words.split(' ')], { input }), input).toMatchObject({
        status,
        stdout,
      });
    }
  },
);

test('every flag in its help is taken, or refused by name', () => {
  const flags = run('depqbf', ['-h']).stdout.match(/(?<=^ {2})--[\w-]+(=<val>)?/gm);
  expect(flags.length).toBeGreaterThan(25);
  const refused = flags.filter((flag) => {
    try {
      return !asSolveArguments(['--as', 'depqbf', flag.replace('<val>', '1')]);
    } catch (error) {
      expect(error.message).toContain(`does not offer ${flag}`);
      return true;
    }
  });
  expect(refused).toEqual(['--pretty-print', '--trace']);
});
