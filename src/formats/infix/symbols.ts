/** The words and symbols of the infix language. */

const PLAIN_SYMBOL = String.raw`<[-=]>|[-=]>|&&|\|\||[-()!~&|^.,:;=¬∧∨⊕→↔∀∃⊤⊥]`;
const WORD = String.raw`[\p{L}\p{N}_][\p{L}\p{M}\p{N}_']*`;
const MODEL_SYMBOL = String.raw`[=!>]=|<=(?!>)|\.\.|<(?![-=]>)|[>+*/[\]{}≤≥≠∈]`;

export const PLAIN_TOKEN = new RegExp(`${PLAIN_SYMBOL}|${WORD}`, 'uy');
export const MODEL_TOKEN = new RegExp(`${MODEL_SYMBOL}|${PLAIN_SYMBOL}|${WORD}`, 'uy');

/** By spelling: the first of its row, which is the one that the parsers use. */
function bySpelling(rows: readonly string[]): [string, string][] {
  return rows
    .map((row) => row.split(' '))
    .flatMap((all) => all.map((one): [string, string] => [one, all[0]]));
}

export const PLAIN_SYMBOLS = new Map(
  bySpelling([
    ...['! ~ - ¬ not', '& && ∧ and', '^ ⊕ xor', '| || ∨ or', '-> => →', '<-> <=> ↔', '. :'],
    ...['forall ∀', 'exists ∃', 'true ⊤ 1', 'false ⊥ 0', 'let', '(', ')', ',', ';', '='],
  ]),
);

/** Words such as `all`, `sum`, `then` and `const` are not here: they are told by their place, and stay free as names. */
export const MODEL_SYMBOLS = new Map([
  ...[...PLAIN_SYMBOLS].filter(([spelling]) => !/^\d/.test(spelling)),
  ...bySpelling(['== =', '!= ≠', '<= ≤', '>= ≥', 'in ∈', ...'< > + - * / .. [ ] { } where if'.split(' ')]),
]);

/** The connectives, loosest first. */
export const CONNECTIVES = ['<->', '->', '|', '^', '&'];

export function isInfixName(word: string): boolean {
  return /^[\p{L}_][\p{L}\p{M}\p{N}_']*$/u.test(word) && !PLAIN_SYMBOLS.has(word);
}

export function freeVariableWarning(name: string): string {
  return `variable ${name} is free; free variables count as existential and outermost`;
}
