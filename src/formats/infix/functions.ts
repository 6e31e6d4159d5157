/** The operators and built-in functions of models, once their operands are unrolled. */
import {
  absolute,
  asNumber,
  compare,
  count,
  distinct,
  type Encoded,
  extreme,
  type Relation,
  sum,
} from '../../formula/encoding/operations.js';
import type { Connectives } from '../../formula/encoding/connectives.js';
import { linear, product, Word } from '../../formula/encoding/word.js';
import { InputError } from '../../work/errors.js';
import { placed } from './descent.js';
import { asCondition, asInteger, asTerm, isList, type Item, Range, sizeOf, type Lists } from './items.js';
import type { Chain } from './syntax.js';
import { fail } from './tokens.js';

type BuiltIn = (lists: Lists, items: Item[]) => Item;

function only(items: Item[]): Item {
  if (items.length !== 1) throw new InputError(`expected 1 argument, not ${items.length}`);
  return items[0];
}

const countOf = (lists: Lists, items: Item[]): Word =>
  count(lists.gates, lists.flattened(items).map(asCondition));

function cardinality(relation: Relation): BuiltIn {
  return (lists, [bound, ...formulas]) => {
    if (!(bound instanceof Word))
      throw new InputError('expected a number first, and then the formulas to count');
    return compare(lists.gates, relation, countOf(lists, formulas), bound);
  };
}

/** A definition of the same name hides one of these. */
export const BUILT_INS = new Map<string, BuiltIn>(
  Object.entries<BuiltIn>({
    atMost: cardinality('<='),
    atLeast: cardinality('>='),
    exactly: cardinality('=='),
    count: countOf,
    sum: (lists, items) => sum(lists.gates, lists.flattened(items)),
    all: (lists, items) => lists.gates.and(lists.flattened(items).map(asCondition)),
    any: (lists, items) => lists.gates.or(lists.flattened(items).map(asCondition)),
    min: (lists, items) => extreme(lists.gates, 'min', lists.flattened(items)),
    max: (lists, items) => extreme(lists.gates, 'max', lists.flattened(items)),
    abs: ({ gates }, items) => absolute(gates, asTerm(only(items))),
    distinct(lists, items) {
      const terms = lists.flattened(items);
      lists.spend(terms.length ** 2 / 2);
      return distinct(lists.gates, terms);
    },
    size(_, items) {
      const list = only(items);
      if (!isList(list)) throw new InputError('size takes a list or a range');
      return Word.of(sizeOf(list));
    },
  }),
);

/** Any chain but one of connectives, whose operands are unrolled only while they matter. */
export function applyChain(
  gates: Connectives,
  { kind, operators }: Chain,
  [first, ...rest]: Encoded[],
): Item {
  if (kind === 'sum') {
    const signed = rest.map((term, at) => [operators[at].kind === '-' ? -1n : 1n, asNumber(term)] as const);
    return linear(gates, [[1n, asNumber(first)], ...signed]);
  }
  if (kind === 'range') {
    if (rest.length > 1) fail(operators[1], 'a range has two bounds');
    return new Range(asInteger(first, 'the start of a range'), asInteger(rest[0], 'the end of a range'));
  }
  if (kind === 'comparison') {
    const unequal = operators.find((operator) => operator.kind === '!=');
    if (unequal && rest.length > 1) fail(unequal, "'!=' does not chain: use distinct(...), or brackets");
    return gates.and(
      rest.map((term, at) =>
        compare(gates, operators[at].kind as Relation, at > 0 ? rest[at - 1] : first, term),
      ),
    );
  }
  return rest.reduce((left, right, at) => {
    const { text } = operators[at];
    try {
      return text === '*' ? product(gates, asNumber(left), asNumber(right)) : divided(text, left, right);
    } catch (error) {
      throw placed(error, operators[at]);
    }
  }, first);
}

/** Rounds down, so that `(i - 1) mod n` stays in `0..n - 1`. */
function divided(operator: string, left: Item, right: Item): Word {
  const [a, b] = [left, right].map((item) => asInteger(item, `each side of '${operator}'`));
  if (b === 0n) throw new InputError('division by zero');
  const remainder = ((a % b) + b) % b;
  return Word.of(operator === 'mod' ? remainder : (a - remainder) / b);
}
