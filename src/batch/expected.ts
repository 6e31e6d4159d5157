/** Reads a table of known answers, and finds the row of each instance. */
import { dirname, posix, resolve, sep } from 'node:path';
import { withoutCompressionSuffix } from './instances.js';
import type { Truth } from './results.js';
import { errorAt, readLines } from './text-lines.js';

const ANSWERS = new Map<string, Truth | undefined>([
  ...['true', 'sat', '10'].map((word) => [word, 'true'] as const),
  ...['false', 'unsat', '20'].map((word) => [word, 'false'] as const),
  ...['?', 'unknown', '-', ''].map((word) => [word, undefined] as const),
]);

interface Row {
  readonly name: string;
  readonly answer: Truth | undefined;
  readonly line: number;
}

/**
 * The known answers, by file; a file whose row says `?` is there without an answer. A row names a file by its path
 * from the table's folder or, failing that, by the end of its path. Compression suffixes do not count.
 */
export async function readExpected(
  table: string,
  files: Iterable<string>,
): Promise<Map<string, Truth | undefined>> {
  const filesByPath = new Map<string, string[]>();
  const pathsByName = new Map<string, string[]>();
  for (const file of files) append(filesByPath, comparable(resolve(file)), file);
  for (const path of filesByPath.keys()) append(pathsByName, posix.basename(path), path);

  const exactPath = (row: Row): string => comparable(resolve(dirname(table), row.name));
  const rows = parseTable(table, await readLines(table));
  const namedExactly = new Set(rows.map(exactPath).filter((path) => filesByPath.has(path)));
  const pathsOf = (row: Row): string[] => {
    if (namedExactly.has(exactPath(row))) return [exactPath(row)];
    const ending = comparable(posix.join('/', row.name));
    const namesakes = pathsByName.get(posix.basename(ending)) ?? [];
    return namesakes.filter((path) => path.endsWith(ending) && !namedExactly.has(path));
  };

  const answers = new Map<string, Truth | undefined>();
  for (const row of rows) {
    const paths = pathsOf(row);
    if (paths.length > 1) throw errorAt(table, row.line, `${row.name} may be ${paths[0]} or ${paths[1]}`);
    for (const file of filesByPath.get(paths[0]) ?? []) {
      const earlier = answers.get(file);
      if (earlier && row.answer && earlier !== row.answer) {
        throw errorAt(table, row.line, `an earlier row gives ${row.name} the opposite answer`);
      }
      answers.set(file, row.answer ?? earlier);
    }
  }
  if (answers.size === 0) throw errorAt(table, undefined, 'no row names any of the instances');
  return answers;
}

function comparable(path: string): string {
  return withoutCompressionSuffix(path).replaceAll(sep, '/').normalize();
}

function append(lists: Map<string, string[]>, key: string, item: string): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

function parseTable(table: string, lines: readonly string[]): Row[] {
  const { start, separator, fileColumn, answerColumn } = findHeader(table, lines);
  const rows: Row[] = [];
  for (let line = start + 1; line <= lines.length; line++) {
    const cells = splitCells(lines[line - 1], separator);
    const name = cells[fileColumn]?.replaceAll('\\', '/');
    if (!name || name.startsWith('# ')) continue;
    const word = cells[answerColumn]?.toLowerCase();
    if (!ANSWERS.has(word)) {
      throw errorAt(table, line, `expected the answer true, false or ?, not "${word ?? ''}"`);
    }
    rows.push({ name, answer: ANSWERS.get(word), line });
  }
  return rows;
}

/** The header shows the separator. Lines above it, such as a title, are passed over. */
function findHeader(
  table: string,
  lines: readonly string[],
): { start: number; separator: string; fileColumn: number; answerColumn: number } {
  for (const [index, line] of lines.entries()) {
    for (const separator of '\t,;') {
      const names = splitCells(line.toLowerCase(), separator);
      const [fileColumn, answerColumn] = [names.indexOf('file'), names.indexOf('answer')];
      if (fileColumn >= 0 && answerColumn >= 0)
        return { start: index + 1, separator, fileColumn, answerColumn };
    }
  }
  throw errorAt(table, 1, 'expected a header with the columns "file" and "answer", split by tabs or commas');
}

function splitCells(line: string, separator: string): string[] {
  const cell = new RegExp(` *"((?:[^"]|"")*)" *${separator}|([^${separator}]*)${separator}`, 'gy');
  const cells = [...(line + separator).matchAll(cell)];
  return cells.map(([, quoted, plain]) => (quoted?.replaceAll('""', '"') ?? plain).trim());
}
