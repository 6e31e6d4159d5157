/** Formulas built in code: `forall('x', exists('y', iff('x', 'y')))`. */
import { isList, ownArguments, warn } from '../work/arguments.js';
import { InputError } from '../work/errors.js';
import {
  counted,
  type EnumerationTerm,
  type Expression,
  flattened,
  type IntegerTerm,
  isCompound,
  type Many,
  type Numeric,
  selection,
  type Term,
  TypedVariable,
} from './term.js';

export { circuitOfExpression } from './encoding/terms.js';
export type { Expression };

/** `Array.from(names, not)` passes an index too, and a number is no formula. */
function connected(given: readonly unknown[], count: number): Expression[] {
  const own = ownArguments(given);
  return (
    own.length === count + 1 && typeof own.at(-1) === 'number' ? own.slice(0, -1) : own
  ) as Expression[];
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

export function ite(condition: Expression, then: Expression, otherwise: Expression): Expression;
export function ite(condition: Expression, then: Numeric, otherwise: Numeric): IntegerTerm;
export function ite<Label extends string>(
  condition: Expression,
  then: EnumerationTerm<Label> | NoInfer<Label>,
  otherwise: EnumerationTerm<Label> | NoInfer<Label>,
): EnumerationTerm<Label>;
export function ite(...operands: Term[]): Term {
  const [condition, ...branches] = counted('ite', 3, operands);
  return selection('ite', condition, branches);
}

type Variables = Many<string | TypedVariable>;

/** Keeps a quantifier to the values that make the formula true. */
export interface Condition {
  readonly where: Expression;
}

type Quantified =
  | [...variables: Variables[], body: Expression]
  | [...variables: Variables[], condition: Condition, body: Expression];

/** True if some values of the variables, within their domains and the condition, make the body true. */
export function exists(...variablesAndBody: Quantified): Expression {
  return quantified('exists', variablesAndBody);
}

/** True if all values of the variables, within their domains and the condition, make the body true. */
export function forall(...variablesAndBody: Quantified): Expression {
  return quantified('forall', variablesAndBody);
}

function quantified(operator: 'exists' | 'forall', given: readonly unknown[]): Expression {
  const conditions = given.filter(isCondition);
  const rest = given.filter((item) => !isCondition(item));
  if (rest.length < 2) throw new InputError(`${operator} takes variables and then a formula`);
  if (conditions.length > 1 || conditions.some((condition) => Object.keys(condition).length > 1))
    throw new InputError(`${operator} takes one condition, as { where: formula }`);
  const variables = flattened(rest.slice(0, -1) as Variables[]);
  if (variables.some((variable) => isCompound(variable) && !(variable instanceof TypedVariable)))
    throw new InputError(
      `${operator} takes one formula, after its variables: a condition is { where: formula }`,
    );
  return {
    operator,
    operands: [rest.at(-1) as Expression, ...conditions.map(({ where }) => where)],
    variables,
  };
}

function isCondition(item: unknown): item is Condition {
  return typeof item === 'object' && item !== null && !isList(item) && 'where' in item;
}
