/** Formulas built in code: `forall('x', exists('y', iff('x', 'y')))`. */
import { described, isList, type OnWarning, ownArguments, warn } from '../work/arguments.js';
import { InputError } from '../work/errors.js';
import { ExpressionGraph, Kind, type QuantifiedCircuit } from './expression-graph.js';
import { FALSE, type Literal, negate, positive, TRUE } from './literal.js';

/** A string is a variable. An expression that is used in several places is stored once. */
export type Expression = string | boolean | Compound;

export interface Compound {
  readonly operator: 'not' | 'and' | 'or' | 'xor' | 'ite' | 'exists' | 'forall';
  readonly operands: readonly Expression[];
  /** Those that a quantifier binds. */
  readonly variables?: readonly string[];
}

/** Items one by one or in lists, which may nest, and can be longer than an argument list. */
export type Many<Item> = Item | (object & Iterable<Many<Item>>);

export function isCompound(value: unknown): value is Compound {
  return typeof value === 'object' && value !== null && 'operator' in value;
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

/** `Array.from(names, not)` passes an index too, and a number is no formula. */
function connected(given: readonly unknown[], count: number): Expression[] {
  const own = ownArguments(given);
  return (
    own.length === count + 1 && typeof own.at(-1) === 'number' ? own.slice(0, -1) : own
  ) as Expression[];
}

export function counted<Item>(caller: string, count: number, operands: readonly Item[], hint = ''): Item[] {
  if (operands.length >= count && operands.slice(count).every((operand) => operand === undefined))
    return operands.slice(0, count);
  throw new InputError(
    `${caller} takes ${count} operand${count > 1 ? 's' : ''}, not ${operands.length}${hint}`,
  );
}

export function not(...operand: [operand: Expression]): Expression {
  return {
    operator: 'not',
    operands: counted('not', 1, connected(operand, 1), ': put them in and() or or()'),
  };
}

export function and(...operands: Many<Expression>[]): Expression {
  return { operator: 'and', operands: flattened(ownArguments(operands)) };
}

export function or(...operands: Many<Expression>[]): Expression {
  return { operator: 'or', operands: flattened(ownArguments(operands)) };
}

/** True if an odd number of the operands are. */
export function xor(...operands: Many<Expression>[]): Expression;
export function xor(a: Expression, b: Expression): Expression;
export function xor(...operands: Many<Expression>[]): Expression {
  // An iterator's `reduce` passes an index and no collection, which looks just like a slip.
  if (operands.length === 3 && typeof operands[2] === 'number') {
    warn('xor ignores a number after its operands');
    operands.pop();
  }
  const all = flattened<Expression>(ownArguments(operands));
  return all.length < 2
    ? { operator: 'or', operands: all }
    : all.reduce((a, b) => ({ operator: 'xor', operands: [a, b] }));
}

export function iff(...operands: [a: Expression, b: Expression]): Expression {
  const hint = ': a chain could mean that all are equal, or a parity';
  return not({ operator: 'xor', operands: counted('iff', 2, connected(operands, 2), hint) });
}

export function implies(...operands: [premise: Expression, conclusion: Expression]): Expression {
  const [premise, conclusion] = counted('implies', 2, connected(operands, 2), ': put several in and()');
  return { operator: 'or', operands: [not(premise), conclusion] };
}

export function ite(
  ...operands: [condition: Expression, then: Expression, otherwise: Expression]
): Expression {
  return { operator: 'ite', operands: counted('ite', 3, operands) };
}

type Quantified = [...variables: Many<string>[], body: Expression];

export function exists(...variablesAndBody: Quantified): Expression {
  return quantified('exists', variablesAndBody);
}

export function forall(...variablesAndBody: Quantified): Expression {
  return quantified('forall', variablesAndBody);
}

function quantified(operator: 'exists' | 'forall', given: Quantified): Expression {
  if (given.length < 2) throw new InputError(`${operator} takes variables and then a formula`);
  const variables = flattened(given.slice(0, -1) as Many<string>[]);
  if (variables.some(isCompound)) throw new InputError(`${operator} takes one formula, after its variables`);
  return { operator, operands: [given.at(-1) as Expression], variables };
}

const ARITIES = new Map(Object.entries({ not: 1, and: -1, or: -1, xor: 2, ite: 3, exists: 1, forall: 1 }));

/** A name must survive as one word of a witness or a certificate. */
const NAME = /^[^-#\s\p{C}][^\s\p{C}]{0,1023}$/u;

const HOW_TO_WRITE = 'a string is one variable, so write not(x) and the like, or give the text to parse';
const LIKE_AN_EXPRESSION = /^[!~¬(]|[&|^∧∨⊕→↔<>]|[!=]=|^(true|false)$|^(not|and|or|xor)\(/;

export function circuitOfExpression(root: Expression, onWarning?: OnWarning): QuantifiedCircuit {
  const graph = new ExpressionGraph();
  const edges = new Map<Expression, Literal>().set(false, FALSE).set(true, TRUE);
  const variable = (name: string): Literal => {
    if (typeof name !== 'string' || !NAME.test(name))
      throw new InputError(`${described(name)} cannot name a variable: ${HOW_TO_WRITE}`);
    if (!edges.has(name)) edges.set(name, positive(graph.variable(name)));
    return edges.get(name)!;
  };
  const opened = new Set<Compound>();
  const pending = [root];
  while (pending.length > 0) {
    const top = pending[pending.length - 1];
    if (typeof top === 'string') variable(top);
    else if (typeof top !== 'boolean' && !opened.has(top)) {
      opened.add(checked(top));
      for (const operand of top.operands.toReversed()) pending.push(operand);
      continue;
    } else if (typeof top !== 'boolean' && !edges.has(top)) {
      if (!top.operands.every((operand) => edges.has(operand)))
        throw new InputError('an expression contains itself');
      const operands = top.operands.map((operand) => edges.get(operand)!);
      if (top.operator === 'exists' || top.operator === 'forall') {
        for (const name of top.variables ?? []) operands.push(variable(name));
      }
      edges.set(top, top.operator === 'not' ? negate(operands[0]) : graph.gate(Kind[top.operator], operands));
    }
    pending.pop();
  }
  const odd = graph.names.find((name) => name && LIKE_AN_EXPRESSION.test(name));
  if (odd) warn(`the name ${described(odd)} looks like a formula: ${HOW_TO_WRITE}`, onWarning);
  return { graph, prefix: [], output: edges.get(root)! };
}

function checked(compound: Compound): Compound {
  const arity = ARITIES.get(compound?.operator);
  if (Array.isArray(compound?.operands) && (arity === -1 || arity === compound.operands.length))
    return compound;
  throw new InputError(`${described(compound)} is not an expression`);
}
