import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** What they find is replayed or evaluated. */
const PROVERS = ['certificates/refute.ts', 'certificates/lemmas.ts'];

test('the manual lists every file on which the check of a strategy rests', () => {
  const [table] = /### What is left to trust[^]*?\n## /.exec(readFileSync('docs/certificates.md', 'utf8'))!;
  const listed = Array.from(table.matchAll(/`([\w/-]+\.ts)`/g), ([, file]) => file);
  const reached = new Set(['certificates/check-strategy.ts', 'certificates/hints/format.ts']);
  for (const file of reached) {
    for (const [, path] of readFileSync(`src/${file}`, 'utf8').matchAll(
      /^import (?!type )[^;]*'(.*)\.js';/gm,
    )) {
      const imported = posix.join(posix.dirname(file), `${path}.ts`);
      if (!PROVERS.includes(imported)) reached.add(imported);
    }
  }
  expect([...reached].filter((file) => !listed.includes(file))).toEqual([]);
  expect(listed.filter((file) => /^(sat|engines|preprocess)\//.test(file))).toEqual([]);
  for (const file of listed) expect(readFileSync(`src/${file}`, 'utf8')).not.toBe('');
});
