import { expect, test } from 'vitest';
import { run } from '../support/cli.js';
import { readersClone, textOf } from '../support/manual.js';

test("the manual's recipe for Python prints what it says", () => {
  const [, code, promised] = /```python\n([^]*? {2}# (.*)\n)```/.exec(textOf('docs/library.md'));
  expect(run('python3', ['-c', code], readersClone())).toEqual({
    status: 0,
    stdout: `${promised}\n`,
    stderr: '',
  });
});
