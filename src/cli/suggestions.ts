/** What to say when a command line is taken for `qbf solve FILE TIMEOUT`, but means something else. */
import { existsSync } from 'node:fs';
import { FileError, OptionError } from '../work/errors.js';
import { commandNames } from './command-names.js';

/** Words that users try, and where that job is done. */
const ELSEWHERE = {
  ...Object.fromEntries(['play', 'compile', 'count', 'list'].map((word) => [word, `strategy ${word}`])),
  minimize: 'solve --minimize',
  maximize: 'solve --maximize',
  verify: 'check',
  simplify: 'preprocess',
  run: 'solve',
  version: '--version',
};

/** Throws if the first argument, which is neither a command nor a file, is close to a command. */
export function refuseMistypedCommand([word, ...rest]: readonly string[]): void {
  const known = [...commandNames().map((name) => [name, name]), ...Object.entries(ELSEWHERE)];
  const typed = word.toLowerCase();
  const distanceTo = (name: string): number =>
    typed.length > 2 && name.startsWith(typed) ? 0.5 : editDistance(typed, name);
  const [name, command] = known.reduce((a, b) => (distanceTo(b[0]) < distanceTo(a[0]) ? b : a));
  if (distanceTo(name) > (name.length > 5 ? 2 : 1)) return;
  const hint = `Did you mean \`qbf ${command}\`?`;
  if (rest.length === 0) throw new FileError(`${word}: no such file or command. ${hint}`);
  throw new OptionError(`'${word}' is neither a command nor a file. ${hint}`);
}

/** For words after the file that are no time. */
export function tooManyFiles(first: string): OptionError {
  return new OptionError(
    first === '-' || existsSync(first)
      ? 'solve takes one formula. `qbf batch FILE...` solves several, and `qbf check FORMULA EVIDENCE` checks an answer'
      : `'${first}' is neither a command nor a file. The commands are ${commandNames().join(', ')}; \`qbf --help\` describes them`,
  );
}

/** Letters to insert, delete, replace or swap with their neighbour. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(
        row[j - 1] + 1,
        rows[i - 1][j] + 1,
        rows[i - 1][j - 1] + +(a[i - 1] !== b[j - 1]),
        swap,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
