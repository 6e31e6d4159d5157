import { expect, test } from 'vitest';
import { run } from '../support/cli.js';

test('TypeScript infers the types of values, and refuses terms of the wrong sort', () => {
  const flags =
    '--ignoreConfig --noEmit --strict --target es2023 --module nodenext --types node --skipLibCheck';
  const words = ['node_modules/typescript/bin/tsc', ...flags.split(' '), 'test/modelling/inferred-types.ts'];
  expect(run(process.execPath, words)).toMatchObject({ status: 0, stdout: '' });
});
