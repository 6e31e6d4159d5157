/** Command lines as text. Quotes group words as in a shell, and nothing is ever expanded. */
import { OptionError } from '../work/errors.js';

const PIECE = /(\s+)|'([^']*)'|"([^"]*)"|\\([\s'"\\])|([^'"])|['"]/g;

export function splitWords(text: string): string[] {
  const words: string[] = [];
  let inWord = false;
  for (const [, space, single, double, escaped, plain] of text.matchAll(PIECE)) {
    const piece = single ?? double ?? escaped ?? plain;
    if (!space && piece === undefined) throw new OptionError('a quote is not closed');
    if (!space) words.push((inWord ? words.pop() : '') + piece);
    inWord = !space;
  }
  return words;
}

/** A line from which both `splitWords` and a POSIX shell get these words back. */
export function joinWords(words: readonly string[]): string {
  const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  return words.map((word) => (/^([\w./:=,+@-]|\{\})+$/.test(word) ? word : quoted(word))).join(' ');
}
