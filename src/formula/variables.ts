/** The library's typed variables and arrays, and their values in a result. */
import { described, isList } from '../work/arguments.js';
import { InputError, pastLimit } from '../work/errors.js';
import { integerDomain, labelDomain, type Values } from './domain.js';
import { MAX_NODES } from './expression-graph.js';
import {
  checkedName,
  counted,
  type EnumerationVariable,
  type IntegerVariable,
  isCompound,
  TypedVariable,
} from './term.js';

const MAX_DIMENSIONS = 32;

/** An integer from `low` to `high`, both included. Variables of one name are one variable. */
export function int(...given: [name: string, low: number, high: number]): IntegerVariable {
  const [name, low, high] = counted('int', 3, given, ': a name and two bounds') as typeof given;
  return new TypedVariable('integer', checkedName(name), integerDomain(name, low, high));
}

export function enumeration<const Label extends string>(
  name: string,
  labels: readonly Label[],
): EnumerationVariable<Label>;
export function enumeration(name: string, ...given: unknown[]): EnumerationVariable {
  const labels = (given.length === 1 && isList(given[0]) ? [...given[0]] : given) as string[];
  return new TypedVariable('enumeration', checkedName(name), labelDomain(name, labels));
}

/** One level of arrays for each size in the shape. */
export type Nested<Item, Shape> = Shape extends readonly [number, ...infer Rest]
  ? Nested<Item, Rest>[]
  : Shape extends readonly []
    ? Item
    : Item[];

/**
 * The variables `name[0]`, `name[1]` and so on, or for a shape such as `[3, 3]`, rows of `name[0][0]`.
 * They are Boolean, unless `make` turns each name into another variable.
 */
export function array<const Shape extends number | readonly number[], Item = string>(
  name: string,
  shape: Shape,
  make?: (name: string) => Item,
): Nested<Item, Shape>;
export function array(
  name: string,
  shape: number | readonly number[],
  make: unknown = checkedName,
  ...extra: unknown[]
): unknown {
  const sizes = [shape].flat();
  if (typeof make !== 'function' || extra.length > 0)
    throw new InputError(
      'array takes a name, a size or a list of sizes, and perhaps a function that makes a variable',
    );
  if (sizes.length > MAX_DIMENSIONS) throw pastLimit(MAX_DIMENSIONS, 'dimensions');
  let count = 1;
  for (const size of sizes) {
    if (!Number.isInteger(size) || size < 0)
      throw new InputError(`${described(size)} is no size of an array`);
    if ((count *= size) > MAX_NODES) throw pastLimit(MAX_NODES, 'variables in an array');
  }
  const level = (prefix: string, depth: number): unknown =>
    depth === sizes.length
      ? make(prefix)
      : Array.from({ length: sizes[depth] }, (_, index) => level(`${prefix}[${index}]`, depth + 1));
  return level(checkedName(name), 0);
}

/** The same arrays and objects, with a value in place of each variable. */
export type ValueOf<Shape> = Shape extends string
  ? boolean
  : Shape extends TypedVariable<'integer' | 'enumeration', infer Result>
    ? Result
    : { -readonly [Key in keyof Shape]: ValueOf<Shape[Key]> };

/** The value of a variable, or of arrays and objects of variables, in a result or in its `values`. */
export function valueOf<const Shape extends string | object>(
  variables: Shape,
  result: Readonly<Values> | { readonly values?: Readonly<Values> } | undefined,
): ValueOf<Shape> {
  const inner = result?.values;
  const values = (typeof inner === 'object' ? inner : result) as Values | null | undefined;
  const read = (shape: unknown, depth: number): unknown => {
    const name = shape instanceof TypedVariable ? shape.name : shape;
    if (typeof name === 'string') {
      if (!values || (values === result && isResult(values)))
        throw new InputError(
          'there are no values: they come with `witness: true`, and if the outermost player wins',
        );
      if (!Object.hasOwn(values, name))
        throw new InputError(`${name} has no value: it is not part of this move`);
      return values[name];
    }
    if (typeof shape !== 'object' || shape === null || isCompound(shape) || depth > MAX_DIMENSIONS)
      throw new InputError(`valueOf takes variables, and ${described(shape)} is none`);
    if (isList(shape)) return Array.from(shape, (item) => read(item, depth + 1));
    return Object.fromEntries(Object.entries(shape).map(([key, item]) => [key, read(item, depth + 1)]));
  };
  return read(variables, 0) as ValueOf<Shape>;
}

function isResult({ answer, truth, reason }: Values): boolean {
  return typeof answer === 'string' && (answer === String(truth) || reason !== undefined);
}
