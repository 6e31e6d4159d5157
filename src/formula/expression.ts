/** Formulas built in code: `forall('x', exists('y', iff('x', 'y')))`. */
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

/** The operands of `and` and `or` may come in arrays, which can be longer than an argument list. */
type Operands = (Expression | readonly Expression[])[];

export function not(operand: Expression): Expression {
  return { operator: 'not', operands: [operand] };
}

export function and(...operands: Operands): Expression {
  return { operator: 'and', operands: operands.flat() };
}

export function or(...operands: Operands): Expression {
  return { operator: 'or', operands: operands.flat() };
}

export function xor(a: Expression, b: Expression): Expression {
  return { operator: 'xor', operands: [a, b] };
}

export function iff(a: Expression, b: Expression): Expression {
  return not(xor(a, b));
}

export function implies(premise: Expression, conclusion: Expression): Expression {
  return or(not(premise), conclusion);
}

export function ite(condition: Expression, then: Expression, otherwise: Expression): Expression {
  return { operator: 'ite', operands: [condition, then, otherwise] };
}

export function exists(variables: string | readonly string[], body: Expression): Expression {
  return { operator: 'exists', operands: [body], variables: [variables].flat() };
}

export function forall(variables: string | readonly string[], body: Expression): Expression {
  return { operator: 'forall', operands: [body], variables: [variables].flat() };
}

const ARITIES = new Map(Object.entries({ not: 1, and: -1, or: -1, xor: 2, ite: 3, exists: 1, forall: 1 }));

/** A name must survive as one word of a witness or a certificate. */
const NAME = /^[^-#\s\p{C}][^\s\p{C}]{0,1023}$/u;

export function circuitOfExpression(root: Expression): QuantifiedCircuit {
  const graph = new ExpressionGraph();
  const edges = new Map<Expression, Literal>().set(false, FALSE).set(true, TRUE);
  const variable = (name: string): Literal => {
    if (typeof name !== 'string' || !NAME.test(name))
      throw new InputError(`${JSON.stringify(name)} cannot name a variable`);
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
  return { graph, prefix: [], output: edges.get(root)! };
}

function checked(compound: Compound): Compound {
  const arity = ARITIES.get(compound?.operator);
  if (Array.isArray(compound?.operands) && (arity === -1 || arity === compound.operands.length))
    return compound;
  throw new InputError(`${String(compound)} is not an expression`);
}
