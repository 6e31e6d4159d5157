/** What to say when a command line is taken for `qbf solve FILE TIMEOUT`, but means something else. */
import { existsSync } from 'node:fs';
import { FileError, OptionError } from '../work/errors.js';
import { nearest } from '../work/nearest.js';
import { commandNames } from './command-names.js';

/** Words that users try, and where that job is done. */
const ELSEWHERE: Readonly<Record<string, string>> = {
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
  const names = [...commandNames(), ...Object.keys(ELSEWHERE)];
  const name = nearest(word, names) ?? names.find((each) => word.length > 2 && each.startsWith(word));
  if (name === undefined) return;
  const command = ELSEWHERE[name] ?? name;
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
