/** The terms that the library's users build: plain trees, which are encoded only once a formula is whole. */
import { described, isList } from '../work/arguments.js';
import { InputError } from '../work/errors.js';
import type { Domain } from './domain.js';

/** A formula. A string is a Boolean variable. A term that is used in several places is stored once. */
export type Expression = string | boolean | Compound;

export interface Compound {
  readonly operator: Connective | 'exists' | 'forall' | '==' | '<=' | 'distinct' | 'at';
  readonly operands: readonly Term[];
  /** Those that a quantifier binds. Its operands are its body and, if it has one, its condition. */
  readonly variables?: readonly (string | TypedVariable)[];
}

type Connective = 'not' | 'and' | 'or' | 'xor' | 'ite';
type Arithmetic = 'sum' | 'count' | '*' | 'min' | 'max' | 'abs';

export type Sort = 'integer' | 'enumeration';

/** A term whose value is no truth value. */
export class Sorted<Of extends Sort = Sort, Result = unknown> {
  /** Tells TypeScript the type of the term's values, and is never set. */
  declare readonly result?: Result;

  /** @internal */
  constructor(
    readonly sort: Of,
    readonly operator: Arithmetic | 'ite' | 'at' | 'variable' | 'label',
    readonly operands: readonly Term[],
  ) {}

  /** JavaScript would compare `x < 3` as text, and give a plain `false`. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return 'name' in this ? String(this.name) : `(${this.sort} term)`;
    throw new InputError(
      "JavaScript's operators do not work on terms: write add(x, y), lt(x, y) and the like",
    );
  }
}

export class TypedVariable<Of extends Sort = Sort, Result = unknown> extends Sorted<Of, Result> {
  /** @internal */
  constructor(
    sort: Of,
    readonly name: string,
    readonly domain: Domain,
  ) {
    super(sort, 'variable', []);
  }
}

export type IntegerTerm = Sorted<'integer', number>;
export type IntegerVariable = TypedVariable<'integer', number>;
export type EnumerationTerm<Label extends string = string> = Sorted<'enumeration', Label>;
export type EnumerationVariable<Label extends string = string> = TypedVariable<'enumeration', Label>;

/** Among numbers, a formula counts as 1 where it is true and else as 0. */
export type Numeric = number | bigint | IntegerTerm | Expression;
export type Term = Numeric | Sorted;

/** Items one by one or in lists, which may nest, and can be longer than an argument list. */
export type Many<Item> = Item | (object & Iterable<Many<Item>>);

export function isCompound(value: unknown): value is Compound {
  return typeof value === 'object' && value !== null && 'operator' in value;
}

export function isEnumeration(term: Term): boolean {
  return term instanceof Sorted && term.sort === 'enumeration';
}

/** A term that takes its value from one of the options, and so has their sort. */
export function selection(operator: 'ite' | 'at', selector: Term, options: readonly Term[]): Term {
  const operands = [selector, ...options];
  if (options.some(isEnumeration)) return new Sorted('enumeration', operator, operands);
  const isNumber = (term: Term): boolean =>
    term instanceof Sorted || ['number', 'bigint'].includes(typeof term);
  return options.some(isNumber) ? new Sorted('integer', operator, operands) : { operator, operands };
}

export function flattened<Item>(items: readonly Many<Item>[]): Item[] {
  const flat: Item[] = [];
  const open = new Set<unknown>();
  const lists = [{ list: items as unknown, rest: items[Symbol.iterator]() as Iterator<unknown> }];
  while (lists.length > 0) {
    const { done, value } = lists.at(-1)!.rest.next();
    if (done) open.delete(lists.pop()!.list);
    else if (!isList(value)) flat.push(value as Item);
    else if (open.has(value)) throw new InputError('a list contains itself');
    else {
      open.add(value);
      lists.push({ list: value, rest: value[Symbol.iterator]() });
    }
  }
  return flat;
}

export function counted<Item>(caller: string, count: number, operands: readonly Item[], hint = ''): Item[] {
  if (operands.length >= count && operands.slice(count).every((operand) => operand === undefined))
    return operands.slice(0, count);
  throw new InputError(
    `${caller} takes ${count} operand${count > 1 ? 's' : ''}, not ${operands.length}${hint}`,
  );
}

export const HOW_TO_WRITE =
  'a string is one variable, so write not(x) and the like, or give the text to parse';

/** A name must survive as one word of a witness or a certificate. */
export function checkedName(name: unknown): string {
  if (typeof name === 'string' && /^[^-#\s\p{C}][^\s\p{C}]{0,1023}$/u.test(name)) return name;
  throw new InputError(
    `${described(name)} cannot name a variable${typeof name === 'string' ? `: ${HOW_TO_WRITE}` : ''}`,
  );
}
