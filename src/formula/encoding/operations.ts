/** The operators that the library and the infix language share, on terms of any sort. */
import { InputError } from '../../work/errors.js';
import { FALSE, type Literal, negate, TRUE } from '../literal.js';
import { atMost, sameNumber } from './comparison.js';
import type { Connectives } from './connectives.js';
import { chooseWord, greatest, least, linear, Word } from './word.js';

/** A value of an enumeration: for each label that it may be, the edge that says so. */
export class Choice {
  constructor(readonly options: ReadonlyMap<string, Literal>) {}

  static of(label: string): Choice {
    return new Choice(new Map([[label, TRUE]]));
  }
}

/** A term as a circuit: a formula, an integer or a label. */
export type Encoded = Literal | Word | Choice;

export function asFormula(term: Encoded): Literal {
  if (typeof term === 'number') return term;
  throw new InputError(
    `expected a formula, not ${term instanceof Word ? 'a number' : 'a label'}: compare it with something`,
  );
}

/** A formula counts as 1 where it is true, and else as 0. */
export function asNumber(term: Encoded): Word {
  if (term instanceof Choice)
    throw new InputError('expected a number, not a label: labels are only equal or not');
  return typeof term === 'number' ? Word.ofLiteral(term) : term;
}

function asChoice(term: Encoded): Choice {
  if (term instanceof Choice) return term;
  throw new InputError(`expected a label, not ${term instanceof Word ? 'a number' : 'a formula'}`);
}

export function equal(gates: Connectives, a: Encoded, b: Encoded): Literal {
  if (typeof a === 'number' && typeof b === 'number') return gates.iff(a, b);
  if (!(a instanceof Choice || b instanceof Choice)) return sameNumber(gates, asNumber(a), asNumber(b));
  const [few, many] = [asChoice(a).options, asChoice(b).options].sort((x, y) => x.size - y.size);
  return gates.or(Array.from(few, ([label, edge]) => gates.and([edge, many.get(label) ?? FALSE])));
}

export type Relation = '==' | '!=' | '<' | '<=' | '>' | '>=';

export function compare(gates: Connectives, relation: Relation, a: Encoded, b: Encoded): Literal {
  if (relation === '==' || relation === '!=') return equal(gates, a, b) ^ Number(relation === '!=');
  const [small, large] = relation === '<=' || relation === '>' ? [a, b] : [b, a];
  return atMost(gates, asNumber(small), asNumber(large)) ^ Number(relation === '<' || relation === '>');
}

export function distinct(gates: Connectives, terms: readonly Encoded[]): Literal {
  const differs = (a: Encoded, index: number): Literal =>
    gates.and(terms.slice(0, index).map((b) => negate(equal(gates, a, b))));
  return gates.and(terms.map(differs));
}

export function sum(gates: Connectives, terms: readonly Encoded[]): Word {
  return linear(
    gates,
    terms.map((term) => [1n, asNumber(term)]),
  );
}

/** How many of the formulas are true. */
export function count(gates: Connectives, terms: readonly Encoded[]): Word {
  return sum(gates, terms.map(asFormula));
}

/** The term whose condition holds. Exactly one must. */
export function choose(
  gates: Connectives,
  conditions: readonly Literal[],
  terms: readonly Encoded[],
): Encoded {
  if (terms.every((term) => typeof term === 'number')) return gates.choose(conditions, terms);
  if (!terms.some((term) => term instanceof Choice))
    return chooseWord(gates, conditions, terms.map(asNumber));
  const ways = new Map<string, Literal[]>();
  terms.forEach((term, index) => {
    for (const [label, edge] of asChoice(term).options) {
      if (!ways.has(label)) ways.set(label, []);
      ways.get(label)!.push(gates.and([conditions[index], edge]));
    }
  });
  return new Choice(new Map(Array.from(ways, ([label, edges]) => [label, gates.or(edges)])));
}

export function ifThenElse(
  gates: Connectives,
  condition: Literal,
  then: Encoded,
  otherwise: Encoded,
): Encoded {
  return choose(gates, [condition, negate(condition)], [then, otherwise]);
}

/** Each value that a term may take, with the edge that says so. */
export function* casesOf(gates: Connectives, term: Word | Choice): Generator<[bigint | string, Literal]> {
  if (term instanceof Choice) return yield* term.options;
  for (let value = term.low; value <= term.high; value++)
    yield [value, sameNumber(gates, term, Word.of(value))];
}

export function extreme(gates: Connectives, which: 'min' | 'max', terms: readonly Encoded[]): Word {
  if (terms.length === 0) throw new InputError(`${which} needs a number`);
  const bound = which === 'min' ? least : greatest;
  return terms.map(asNumber).reduce((a, b) => {
    const isFirst = which === 'min' ? atMost(gates, a, b) : atMost(gates, b, a);
    if (isFirst <= TRUE) return isFirst === TRUE ? a : b;
    const { offset, bits } = chooseWord(gates, [isFirst, negate(isFirst)], [a, b]);
    return new Word(bound(a.low, b.low), bound(a.high, b.high), offset, bits);
  });
}

export function absolute(gates: Connectives, term: Encoded): Word {
  const word = asNumber(term);
  const { low, high, offset, bits } = extreme(gates, 'max', [word, linear(gates, [[-1n, word]])]);
  return new Word(greatest(low, 0n), high, offset, bits);
}
