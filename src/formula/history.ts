/** The moves of a game so far, in any of the forms that the library takes. */
import { isList, ownArguments } from '../work/arguments.js';
import type { Values } from './domain.js';
import { isNegative, variableOf } from './literal.js';
import { type NamedLiteral, type NamedLiterals, namedLiteralsOf } from './named-literals.js';
import { literalsOfValues, type Named, spelledOut } from './values.js';

/** Words such as `-x` and `move=4`, or values by name. */
export type History = NamedLiterals | Readonly<Values>;

export function isValues(given: unknown): given is Readonly<Values> {
  return typeof given === 'object' && given !== null && !isList(given) && !(given instanceof Promise);
}

/** Makes one word of `move = 4`. */
export function tightened(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/ ?= ?/g, '=');
}

/** A named literal for each bit. Values have no order of their own, so they come in that of the prefix. */
export function literalsOfHistory(caller: string, named: Named, given: readonly History[]): NamedLiteral[] {
  const parts = ownArguments(given).map((part) => {
    if (!isValues(part)) return typeof part === 'string' && named.domains?.size ? tightened(part) : part;
    return literalsOfValues(named, part)
      .sort((a, b) => a - b)
      .map((literal) => (isNegative(literal) ? '-' : '') + named.names![variableOf(literal)])
      .join(' ');
  });
  return spelledOut(named, namedLiteralsOf(caller, parts));
}
