/** Literals as users write them: `7`, `-7`, `x` or `-x`. */
import { listOf } from '../work/arguments.js';
import { type Literal, literalOf, type Variable } from './literal.js';

export type NamedLiteral = string | number;

/** One literal, a list of them, or several in a string, as on the command line. */
export type NamedLiterals = NamedLiteral | Iterable<NamedLiteral> | undefined;

/** The literals among a call's arguments. No name holds white space. */
export function namedLiteralsOf(caller: string, given: readonly NamedLiterals[]): NamedLiteral[] {
  const own = given.filter((item) => item !== undefined);
  return listOf<NamedLiteral>(caller, own).flatMap<NamedLiteral>((item) =>
    typeof item === 'string' ? item.split(/\s+/).filter(Boolean) : item,
  );
}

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
