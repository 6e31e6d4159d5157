/** Between the literals of a formula and the values of its user's variables, such as `move = 4`. */
import { OptionError } from '../work/errors.js';
import {
  bitNames,
  bitsOfValue,
  type Domain,
  showDomain,
  type Value,
  valueOfBits,
  type Values,
} from './domain.js';
import type { Formula } from './formula.js';
import { type Literal, literalOf, positive, type Variable, variableOf } from './literal.js';
import { type NamedLiteral, quoted } from './named-literals.js';

/** A formula, or anything else that has its names. Without names, all that follows finds no variable. */
export type Named = Pick<Formula, 'names' | 'domains'>;

/** A variable as its user knows it. A Boolean one has no domain and one bit. */
export interface UserVariable {
  readonly name: string;
  readonly domain?: Domain;
  /** Lowest first. They lie in one block. */
  readonly bits: readonly Variable[];
}

interface Vocabulary {
  readonly byName: Map<string, UserVariable>;
  readonly byBit: UserVariable[];
}

const vocabularies = new WeakMap<Named, Vocabulary>();

/** Prenexing may copy a quantified variable or turn one of its bits into a gate. Such bits pass for Booleans. */
function vocabularyOf(named: Named): Vocabulary {
  let vocabulary = vocabularies.get(named);
  if (vocabulary) return vocabulary;
  const byBit: UserVariable[] = (named.names ?? []).map((name, variable) => ({ name, bits: [variable] }));
  const byName = new Map(byBit.slice(1).map((variable) => [variable.name, variable]));
  for (const [name, domain] of named.domains ?? []) {
    const bits = bitNames(name, domain).map((bit) => byName.get(bit)?.bits[0] ?? 0);
    if (bits.includes(0)) continue;
    const typed = { name, domain, bits };
    byName.set(name, typed);
    for (const bit of bits) byBit[bit] = typed;
  }
  vocabularies.set(named, (vocabulary = { byName, byBit }));
  return vocabulary;
}

export function variableNamed(named: Named, name: string): UserVariable | undefined {
  return vocabularyOf(named).byName.get(name);
}

/** The user's variables that hold these ones, each once and in their order. */
export function userVariablesOf(named: Named, variables: Iterable<Variable>): UserVariable[] {
  const { byBit } = vocabularyOf(named);
  return [...new Set(Array.from(variables, (variable) => byBit[variable]))].filter(Boolean);
}

/** The integers and enumerations, in prefix order. */
export function typedVariablesOf(named: Named): UserVariable[] {
  return userVariablesOf(named, named.names?.keys() ?? []).filter(({ domain }) => domain);
}

function entriesOf(named: Named, literals: readonly Literal[]): [string, Value][] {
  const played = new Set(literals);
  return userVariablesOf(named, literals.map(variableOf)).map(({ name, domain, bits }) => {
    const values = bits.map((bit) => played.has(positive(bit)));
    return [name, domain ? valueOfBits(domain, values) : values[0]];
  });
}

/** The value of each variable that the literals touch. A bit that they leave open is false. */
export function valuesOf(named: Named, literals: readonly Literal[]): Values {
  return Object.fromEntries(entriesOf(named, literals));
}

/** The same as one word for each variable: `x`, `-x` or `move=4`. */
export function wordsOf(named: Named, literals: readonly Literal[]): string[] {
  return entriesOf(named, literals).map(([name, value]) =>
    typeof value === 'boolean' ? (value ? name : `-${name}`) : `${name}=${value}`,
  );
}

/** Throws `OptionError` for a value outside the domain. Values may come as text. */
export function literalsOfValue({ name, domain, bits }: UserVariable, value: Value): Literal[] {
  const truth = ['false', 'true', '0', '1'].indexOf(String(value));
  const values = domain ? bitsOfValue(domain, value) : truth < 0 ? undefined : [truth % 2 === 1];
  if (!values)
    throw new OptionError(`${name} is in ${showDomain(domain)}, and ${quoted(String(value))} is not`);
  return bits.map((bit, place) => literalOf(bit, values[place]));
}

/** Throws `OptionError` for an unknown name too. */
export function literalsOfValues(named: Named, values: Readonly<Values>): Literal[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const variable = variableNamed(named, name);
    if (!variable) throw new OptionError(`there is no variable ${quoted(name)}`);
    return literalsOfValue(variable, value);
  });
}

/**
 * The same words with each `move=4` spelled out as `-move.0`, `move.1` and so on, for code that reads named
 * literals. Throws `OptionError` for a value outside the domain, and leaves an unknown name to that code.
 */
export function spelledOut(named: Named, words: Iterable<NamedLiteral>): NamedLiteral[] {
  return Array.from(words).flatMap((word) => {
    const split = typeof word === 'string' ? word.lastIndexOf('=') : -1;
    if (typeof word !== 'string' || split < 0 || variableNamed(named, word)) return word;
    const variable = variableNamed(named, word.slice(0, split).trim());
    if (!variable) return word;
    return literalsOfValue(variable, word.slice(split + 1).trim()).map(
      (literal) => (literal & 1 ? '-' : '') + named.names![variableOf(literal)],
    );
  });
}
