/** The manual's links lead somewhere, and its programs print what they say. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from './support/cli.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const textOf = (page) => readFileSync(page, 'utf8');
const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('%s has no broken link', (page) => {
  const broken = [...textOf(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

const PROGRAMS = PAGES.flatMap((page) =>
  [...textOf(page).matchAll(/```js\n(import [^]*?)```/g)].map(([, code]) => [page, code]),
);

test.each(PROGRAMS)('a program in %s runs', (_, code) => {
  const { status, stdout, stderr } = run(process.execPath, ['--input-type=module', '-e', code]);
  expect([status, stderr]).toEqual([0, '']);
  for (const [, promised] of code.matchAll(/console\.log\(.*\); \/\/ (.*)/g))
    expect(stdout).toContain(promised);
});
