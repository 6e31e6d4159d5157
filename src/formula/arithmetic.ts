/** The library's integers: sums, products, comparisons and counting. No result ever wraps. */
import { isList, ownArguments } from '../work/arguments.js';
import { InputError } from '../work/errors.js';
import {
  counted,
  type EnumerationTerm,
  type Expression,
  flattened,
  type IntegerTerm,
  type Many,
  type Numeric,
  selection,
  Sorted,
  type Term,
} from './term.js';

function integer(operator: Sorted['operator'], operands: readonly Term[]): IntegerTerm {
  return new Sorted('integer', operator, operands);
}

/** Takes a list or serves as the callback of `reduce`, but never mixes a list with other operands. */
function operandsOf(caller: string, given: readonly Many<Numeric>[]): Numeric[] {
  const own = given.length === 4 ? ownArguments(given) : given;
  if (own.length > 1 && own.some(isList))
    throw new InputError(`${caller} takes either terms or one list of them`);
  return flattened(own);
}

export function add(...terms: Many<Numeric>[]): IntegerTerm {
  return integer('sum', operandsOf('add', terms));
}

export function sub(...terms: [a: Numeric, b: Numeric]): IntegerTerm {
  const [a, b] = counted('sub', 2, terms);
  return add(a, mul(-1, b));
}

export function mul(...terms: Many<Numeric>[]): IntegerTerm {
  return integer('*', operandsOf('mul', terms));
}

/** The sum of the terms, each times its weight if weights are given. */
export function sum(
  terms: object & Iterable<Many<Numeric>>,
  weights?: object & Iterable<Many<Numeric>>,
): IntegerTerm;
export function sum(...terms: Numeric[]): IntegerTerm;
export function sum(...args: (Many<Numeric> | undefined)[]): IntegerTerm {
  const given = args as Many<Numeric>[];
  const own = given.length === 3 ? ownArguments(given) : given;
  if (own.length === 2 && own[1] === undefined && isList(own[0])) return add(own[0]);
  if (own.length !== 2 || !own.every(isList)) return integer('sum', operandsOf('sum', own));
  const [terms, weights] = own.map((list) => flattened([list]));
  if (terms.length !== weights.length)
    throw new InputError(`sum has ${terms.length} terms and ${weights.length} weights`);
  return add(terms.map((term, index) => mul(weights[index], term)));
}

export function min(...terms: Many<Numeric>[]): IntegerTerm {
  return integer('min', operandsOf('min', terms));
}

export function max(...terms: Many<Numeric>[]): IntegerTerm {
  return integer('max', operandsOf('max', terms));
}

export function abs(...term: [term: Numeric]): IntegerTerm {
  return integer('abs', counted('abs', 1, ownArguments(term)));
}

/** The item at an index that need not be a constant. It counts from 0, and its whole range must lie in the list. */
export function at(list: readonly Expression[], index: Numeric): Expression;
export function at(list: readonly Numeric[], index: Numeric): IntegerTerm;
export function at<Label extends string>(
  list: readonly (EnumerationTerm<Label> | NoInfer<Label>)[],
  index: Numeric,
): EnumerationTerm<Label>;
export function at(...given: [readonly Term[], Term]): Term {
  const [list, index] = counted<unknown>('at', 2, given);
  if (!Array.isArray(list)) throw new InputError('at takes an array and then an index');
  return selection('at', index as Term, list);
}

/** Beside an enumeration, a string is one of its labels. */
interface Equality {
  <Label extends string>(a: EnumerationTerm<Label>, b: EnumerationTerm | NoInfer<Label>): Expression;
  /** An `ite` between two labels has the type of any formula, and a mistyped label has not. */
  <Other>(a: EnumerationTerm, b: Other & (Expression extends Other ? unknown : never)): Expression;
  <Label extends string>(a: NoInfer<Label>, b: EnumerationTerm<Label>): Expression;
  (a: Numeric, b: Numeric): Expression;
}

function comparison(name: string, operator: '==' | '<=', { swaps = false, negates = false } = {}) {
  return (...given: Term[]): Expression => {
    const operands = counted(name, 2, given, ': join several comparisons with and()');
    const holds: Expression = { operator, operands: swaps ? operands.reverse() : operands };
    return negates ? { operator: 'not', operands: [holds] } : holds;
  };
}

type Order = (a: Numeric, b: Numeric) => Expression;

export const eq: Equality = comparison('eq', '==');
export const ne: Equality = comparison('ne', '==', { negates: true });
export const le: Order = comparison('le', '<=');
export const gt: Order = comparison('gt', '<=', { negates: true });
export const ge: Order = comparison('ge', '<=', { swaps: true });
export const lt: Order = comparison('lt', '<=', { swaps: true, negates: true });

/** True if no two of the terms are equal. */
export function distinct(...terms: Many<Term>[]): Expression {
  return { operator: 'distinct', operands: flattened(terms.length === 3 ? ownArguments(terms) : terms) };
}

type Bound = number | bigint | IntegerTerm;

function cardinality(name: string, relation: Order) {
  return (bound: Bound, ...formulas: Many<Expression>[]): Expression => {
    if (typeof bound !== 'number' && typeof bound !== 'bigint' && !(bound instanceof Sorted))
      throw new InputError(`${name} takes a number first, and then the formulas to count`);
    return relation(integer('count', flattened(formulas)), bound);
  };
}

export const atMost = cardinality('atMost', le);
export const atLeast = cardinality('atLeast', ge);
export const exactly = cardinality('exactly', eq);
