/** From the library's terms to a circuit. */
import { described, type OnWarning, warn } from '../../work/arguments.js';
import { InputError } from '../../work/errors.js';
import { bitNames, showDomain } from '../domain.js';
import { Kind, type QuantifiedCircuit } from '../expression-graph.js';
import { FALSE, negate, TRUE } from '../literal.js';
import { freeVariables } from '../scopes.js';
import {
  checkedName,
  type Compound,
  type Expression,
  HOW_TO_WRITE,
  isCompound,
  isEnumeration,
  Sorted,
  type Term,
  TypedVariable,
} from '../term.js';
import { Model, type ModelVariable } from './model.js';
import {
  absolute,
  asFormula,
  asNumber,
  casesOf,
  Choice,
  choose,
  compare,
  count,
  distinct,
  type Encoded,
  extreme,
  ifThenElse,
  sum,
} from './operations.js';
import { product, Word } from './word.js';

type Inner = Compound | Sorted;

/** The least and the most operands. */
const ARITIES = new Map<unknown, number[]>([
  ...['and', 'or', 'sum', 'count', '*', 'min', 'max', 'distinct'].map((name): [string, number[]] => [
    name,
    [0, Infinity],
  ]),
  ...Object.entries({ not: [1, 1], abs: [1, 1], xor: [2, 2], '==': [2, 2], '<=': [2, 2], ite: [3, 3] }),
  ...Object.entries({ exists: [1, 2], forall: [1, 2], at: [1, Infinity], variable: [0, 0], label: [1, 1] }),
]);

const LIKE_AN_EXPRESSION = /^[!~¬(]|[&|^∧∨⊕→↔<>]|[!=]=|^(true|false)$|^(not|and|or|xor)\(/;

export function circuitOfExpression(root: Expression, onWarning?: OnWarning): QuantifiedCircuit {
  const encoder = new TermEncoder(onWarning);
  const { model } = encoder;
  const { graph } = model;
  const output = asFormula(encoder.encode(root));
  if (encoder.isPlain) return { graph, prefix: [], output };
  const free = freeVariables(graph, output);
  const isFree = (variable: ModelVariable): boolean =>
    !encoder.quantified.has(variable) || variable.nodes.some((node) => free.has(node));
  return model.finish(output, model.variables.filter(isFree));
}

/** Variables of one name are one variable, which belongs to the nearest quantifier above each use. */
export class TermEncoder {
  readonly model = new Model();
  readonly quantified = new Set<ModelVariable>();
  /** Whether all so far is Boolean connectives and bare quantifiers, which go into the graph as they are. */
  isPlain = true;
  private readonly variables = new Map<string, ModelVariable>();
  private readonly done = new Map<Inner, Encoded>();
  private readonly asLabels = new Map<Term, Term>();
  private readonly labels = { declared: new Set<string>(), used: new Set<string>() };
  /** By the name of a typed variable: how many of the quantifiers that are being encoded bind it. */
  private readonly binders = new Map<string, number>();
  private readonly warned = new Set<string>();

  constructor(private readonly onWarning?: OnWarning) {}

  encode(root: Term): Encoded {
    const opened = new Map<Inner, readonly Term[]>();
    const pending = [root];
    while (pending.length > 0) {
      const top = pending[pending.length - 1];
      if (!isCompound(top)) this.leaf(top);
      else if (!opened.has(top)) {
        opened.set(top, this.operandsOf(top));
        this.countBinders(top, 1);
        for (const operand of opened.get(top)!.toReversed()) pending.push(operand);
        continue;
      } else if (!this.done.has(top)) {
        this.done.set(
          top,
          this.apply(
            top,
            opened.get(top)!.map((operand) => this.valueOf(operand)),
          ),
        );
        this.countBinders(top, -1);
      }
      pending.pop();
    }
    const unknown = [...this.labels.used].find((label) => !this.labels.declared.has(label));
    if (unknown !== undefined) throw new InputError(`no enumeration has the label ${described(unknown)}`);
    return this.valueOf(root);
  }

  private valueOf(term: Term): Encoded {
    if (!isCompound(term)) return this.leaf(term);
    if (!this.done.has(term)) throw new InputError('an expression contains itself');
    return this.done.get(term)!;
  }

  private leaf(term: unknown): Encoded {
    if (typeof term === 'string') return this.variable(term).value;
    if (typeof term === 'boolean') return term ? TRUE : FALSE;
    if (typeof term === 'bigint' || Number.isSafeInteger(term)) return Word.of(BigInt(term as number));
    throw new InputError(
      `${described(term)} is not ${typeof term === 'number' ? 'a whole number below 2^53' : 'an expression'}`,
    );
  }

  private variable(given: string | TypedVariable): ModelVariable {
    const { name, domain } = given instanceof TypedVariable ? given : { name: given, domain: undefined };
    const known = this.variables.get(name);
    if (known && known.name !== name) throw new InputError(`${name} is the name of a bit of ${known.name}`);
    if (known && known.domain !== domain && JSON.stringify(known.domain) !== JSON.stringify(domain))
      throw new InputError(
        `${name} is in ${showDomain(known.domain)} in one place, and in ${showDomain(domain)} in another`,
      );
    if (known) return known;
    if (LIKE_AN_EXPRESSION.test(checkedName(name)))
      this.warnOnce('name', `the name ${described(name)} looks like a formula: ${HOW_TO_WRITE}`);
    const variable = this.model.variable(name, domain);
    for (const bit of domain ? bitNames(name, domain) : []) {
      if (this.variables.has(bit)) throw new InputError(`${bit} is the name of a bit of ${name}`);
      this.variables.set(bit, variable);
    }
    if (domain && 'labels' in domain) for (const label of domain.labels) this.labels.declared.add(label);
    if (domain) this.isPlain = false;
    this.variables.set(name, variable);
    return variable;
  }

  /** Beside an enumeration, strings are labels, also in the branches of an `ite`. */
  private operandsOf(term: Inner): readonly Term[] {
    const { operator, operands } = term;
    const [least, most] = ARITIES.get(operator) ?? [];
    if (!Array.isArray(operands) || !(operands.length >= least && operands.length <= most))
      throw new InputError(`${described(term)} is not an expression`);
    if (operator === 'label') return [];
    if (operator === '==' || operator === 'distinct')
      return operands.some(isEnumeration) ? operands.map((operand) => this.asLabel(operand)) : operands;
    return isEnumeration(term)
      ? operands.map((operand, at) => (at > 0 ? this.asLabel(operand) : operand))
      : operands;
  }

  private asLabel(term: Term): Term {
    if (typeof term === 'string') return new Sorted('enumeration', 'label', [term]);
    if (term instanceof Sorted || !isCompound(term) || (term.operator !== 'ite' && term.operator !== 'at'))
      return term;
    if (!this.asLabels.has(term))
      this.asLabels.set(term, new Sorted('enumeration', term.operator, term.operands));
    return this.asLabels.get(term)!;
  }

  private apply(term: Inner, operands: Encoded[]): Encoded {
    const { graph } = this.model;
    const { operator } = term;
    if (operator === 'not') return negate(asFormula(operands[0]));
    if (
      operator === 'and' ||
      operator === 'or' ||
      operator === 'xor' ||
      (operator === 'ite' && !(term instanceof Sorted))
    )
      return graph.gate(Kind[operator], operands.map(asFormula));
    if (operator !== 'exists' && operator !== 'forall') return this.compute(term, operands);
    const variables = (term.variables ?? []).map((variable) => this.variable(variable));
    for (const variable of variables) this.quantified.add(variable);
    if (operands.length > 1) this.isPlain = false;
    return this.model.quantify(
      Kind[operator],
      variables,
      asFormula(operands[1] ?? TRUE),
      asFormula(operands[0]),
    );
  }

  private compute(term: Inner, operands: Encoded[]): Encoded {
    const { gates } = this.model;
    const [first, ...rest] = operands;
    this.isPlain = false;
    switch (term.operator) {
      case 'variable':
        return this.variable(term as TypedVariable).value;
      case 'label':
        this.labels.used.add(term.operands[0] as string);
        return Choice.of(term.operands[0] as string);
      case '==':
      case '<=':
        checkLabelsMeet(first, rest[0]);
        return compare(gates, term.operator, first, rest[0]);
      case 'distinct':
        return distinct(gates, operands);
      case 'sum':
        return sum(gates, operands);
      case 'count':
        return count(gates, operands);
      case '*':
        return operands.map(asNumber).reduce((a, b) => product(gates, a, b), Word.of(1n));
      case 'min':
      case 'max':
        return extreme(gates, term.operator, operands);
      case 'abs':
        return absolute(gates, first);
      case 'ite':
        return ifThenElse(gates, asFormula(first), rest[0], rest[1]);
      default: {
        const index = asNumber(first);
        if (index.low < 0n || index.high >= rest.length)
          throw new InputError(
            `an index in ${index.low}..${index.high} may miss a list of ${rest.length}, which counts from 0`,
          );
        const conditions = Array.from(casesOf(gates, index), ([, edge]) => edge);
        return choose(gates, conditions, rest.slice(Number(index.low), Number(index.high) + 1));
      }
    }
  }

  /** A function that makes its variable anew and calls itself would hide each earlier move behind the next. */
  private countBinders(term: Inner, change: 1 | -1): void {
    for (const variable of new Set('variables' in term ? term.variables : [])) {
      if (!(variable instanceof TypedVariable)) continue;
      const { name } = variable;
      this.binders.set(name, (this.binders.get(name) ?? 0) + change);
      if (this.binders.get(name)! > 1)
        this.warnOnce(
          'hiding',
          `${name} is quantified inside its own quantifier, and hides it: give each move its own name`,
        );
    }
  }

  private warnOnce(kind: string, message: string): void {
    if (!this.warned.has(kind)) warn(message, this.onWarning);
    this.warned.add(kind);
  }
}

function checkLabelsMeet(a: Encoded, b: Encoded): void {
  if (!(a instanceof Choice && b instanceof Choice)) return;
  const [few, many] = [a.options, b.options].sort((x, y) => x.size - y.size);
  if ([...few.keys()].some((label) => many.has(label))) return;
  const [first, second] = [few, many].map((options) => showDomain({ labels: [...options.keys()] }));
  throw new InputError(`${first} and ${second} have no label in common`);
}
