/** What a term of a model comes to: a circuit, or a list of such. */
import { type Domain, integerDomain, labelDomain } from '../../formula/domain.js';
import type { Connectives } from '../../formula/encoding/connectives.js';
import { asFormula, casesOf, Choice, choose, type Encoded } from '../../formula/encoding/operations.js';
import { greatest, least, Word } from '../../formula/encoding/word.js';
import type { Literal } from '../../formula/literal.js';
import { InputError, pastLimit } from '../../work/errors.js';
import type { Descent } from './descent.js';

/** Each term that is unrolled and each item of a list that is walked is one step. */
const MAX_STEPS = 2 ** 22;

/** `low..high`: a list that is written out only if it is walked. */
export class Range {
  /** Keeps TypeScript from taking a `Word`, which has bounds too, for a range. */
  declare readonly isRange: true;

  constructor(
    readonly low: bigint,
    readonly high: bigint,
  ) {}
}

export type Item = Encoded | Range | Item[];

export type Unrolled<Result = Item> = Descent<Item, Result>;

/** The parameters and indices in force, innermost first. */
export type Locals = { readonly name: string; readonly item: Item; readonly outer: Locals } | undefined;

export function isList(item: Item): item is Range | Item[] {
  return item instanceof Range || Array.isArray(item);
}

export function asTerm(item: Item): Encoded {
  if (!isList(item)) return item;
  throw new InputError('expected one value, not a list');
}

/** The constants 0 and 1 are also false and true. */
export function asCondition(item: Item): Literal {
  const constant = constantOf(item);
  return constant === 0n || constant === 1n ? Number(constant) : asFormula(asTerm(item));
}

/** The number or label, if it does not depend on a variable. */
export function constantOf(item: Item): bigint | string | undefined {
  if (item instanceof Word) return item.isConstant ? item.low : undefined;
  return item instanceof Choice && item.options.size === 1 ? [...item.options.keys()][0] : undefined;
}

export function asInteger(item: Item, role: string): bigint {
  const constant = constantOf(item);
  if (typeof constant === 'bigint') return constant;
  throw new InputError(`${role} must be a number that depends on no variable`);
}

/** Counts the steps, and does all that walks a list. */
export class Lists {
  steps = 0;

  constructor(readonly gates: Connectives) {}

  spend(steps: number | bigint): void {
    if ((this.steps += Number(steps)) > MAX_STEPS) throw pastLimit(MAX_STEPS, 'steps of unrolling');
  }

  itemsOf(list: Item): Item[] {
    if (!isList(list)) throw new InputError('expected a range such as 1..4, or a list');
    const size = sizeOf(list);
    this.spend(size);
    return Array.isArray(list)
      ? list
      : Array.from({ length: Number(size) }, (_, at) => Word.of(list.low + BigInt(at)));
  }

  /** The terms in lists of any depth. */
  flattened(items: readonly Item[]): Encoded[] {
    const flat: Encoded[] = [];
    const pending = items.toReversed();
    while (pending.length > 0) {
      const item = pending.pop()!;
      if (!isList(item)) flat.push(item);
      else for (const inner of this.itemsOf(item).toReversed()) pending.push(inner);
    }
    return flat;
  }

  /** A list of indices gives a list of items, and an index that depends on variables a choice among them. */
  *select(
    from: Item | string,
    indices: readonly Item[],
    depth: number,
    read: (name: string) => Item,
  ): Unrolled {
    if (depth === indices.length) return typeof from === 'string' ? read(from) : from;
    const index = indices[depth] as Exclude<Item, number>;
    if (index instanceof Word) this.spend(index.high - index.low + 1n);
    const cases = isList(index) ? undefined : [...casesOf(this.gates, index)];
    const items = [];
    for (const key of cases?.map(([value]) => value) ?? this.itemsOf(index).map(constantOf))
      items.push(yield this.select(itemAt(from, key), indices, depth + 1, read));
    if (!cases || cases.length === 1) return cases ? items[0] : items;
    return choose(
      this.gates,
      cases.map(([, edge]) => edge),
      items.map(asTerm),
    );
  }

  /** A list of numbers is its whole span, of which only the `members` count. */
  domainOf(name: string, list: Item): { domain: Domain; members?: bigint[] } {
    const span = (low: bigint, high: bigint): Domain => integerDomain(name, Number(low), Number(high));
    if (list instanceof Range) return { domain: span(list.low, list.high) };
    const values = this.itemsOf(list).map(constantOf);
    if (values.every((value) => typeof value === 'string')) return { domain: labelDomain(name, values) };
    if (!values.every((value) => typeof value === 'bigint'))
      throw new InputError(`the values of ${name} must be all labels or all constant numbers`);
    return { domain: span(values.reduce(least), values.reduce(greatest)), members: values };
  }
}

export function sizeOf(list: Range | Item[]): bigint {
  return Array.isArray(list) ? BigInt(list.length) : greatest(0n, list.high - list.low + 1n);
}

function itemAt(from: Item | string, key: bigint | string | undefined): Item | string {
  if (key === undefined) throw new InputError('a list of indices must depend on no variable');
  if (typeof from === 'string') return `${from}[${key}]`;
  if (!isList(from)) throw new InputError('this is no list, and takes no index');
  if (typeof key === 'string' || key < 0n || key >= sizeOf(from))
    throw new InputError(`a list of ${sizeOf(from)} has no item ${key}: lists count from 0`);
  return Array.isArray(from) ? from[Number(key)] : Word.of(from.low + key);
}
