import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { generate } from '../../src/solver/library/generate.js';
import { solve } from '../../src/solver/library/solve.js';
import { OptionError } from '../../src/work/errors.js';
import { run } from '../support/cli.js';

const example = (name) => fileURLToPath(new URL(`../../docs/examples/${name}`, import.meta.url));

test('a generated text has the answer that comes with it', async () => {
  const { text, answer } = await generate('equality', { parameters: { size: 3 } });
  expect([answer, (await solve(text)).answer]).toEqual([false, 'false']);
});

test('an unknown family is an option error', async () => {
  await expect(generate('no-such-family')).rejects.toThrow(OptionError);
});

test('the example finds the depth of the lock', () => {
  const result = run(process.execPath, [example('sequential-depth.mjs'), example('lock.kiss')]);
  expect(result).toEqual({ status: 0, stdout: '4\n', stderr: '' });
});
