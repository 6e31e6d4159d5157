/** Literals as users write them: `7`, `-7`, `x` or `-x`. */
import { type Literal, literalOf, type Variable } from './literal.js';

export type NamedLiteral = string | number;

/** Nothing is returned for an unknown name. */
export function literalNamed(
  variables: ReadonlyMap<string, Variable>,
  given: NamedLiteral,
): Literal | undefined {
  const text = String(given);
  const isPositive = variables.has(text) || !text.startsWith('-');
  const variable = variables.get(isPositive ? text : text.slice(1));
  return variable && literalOf(variable, isPositive);
}

/** A user's text, short and harmless enough for a message. */
export function quoted(text: NamedLiteral): string {
  return `'${String(text).slice(0, 60).replace(/\p{C}/gu, '?')}'`;
}
