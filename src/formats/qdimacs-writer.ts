import { clausesOf, type Formula, signedNumber } from '../formula/formula.js';

/** The formula as lines of QDIMACS, in its author's numbers. Each line of a comment gets its own `c`. */
export function* qdimacsLines(formula: Formula, comments: Iterable<string> = []): Generator<string> {
  for (const comment of comments) for (const line of comment.split(/[\r\n]+/)) yield `c ${line}`;
  const largest = formula.numbers.reduce((a, b) => Math.max(a, b), 0);
  yield `p cnf ${largest} ${formula.clauseCount}`;
  for (const { player, first, last } of formula.blocks) {
    yield `${'ea'[player]} ${formula.numbers.subarray(first, last + 1).join(' ')} 0`;
  }
  for (const clause of clausesOf(formula)) {
    let line = '';
    for (const literal of clause) line += `${signedNumber(formula, literal)} `;
    yield `${line}0`;
  }
}

export function toQdimacs(formula: Formula, comments: Iterable<string> = []): string {
  return `${[...qdimacsLines(formula, comments)].join('\n')}\n`;
}
