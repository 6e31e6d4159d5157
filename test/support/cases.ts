import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The rows of a folder's `index.tsv` under test/cases, each with the `path` of its file. */
export function casesIn(folder) {
  const pathOf = (file) => fileURLToPath(new URL(`../cases/${folder}/${file}`, import.meta.url));
  const [header, ...rows] = readFileSync(pathOf('index.tsv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => ({
    ...Object.fromEntries(header.map((column, index) => [column, row[index]])),
    path: pathOf(row[0]),
  }));
}
