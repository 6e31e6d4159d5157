/** A model in the infix language as it is written, before anything is unrolled. */
import type { Location, Token } from './tokens.js';

export type Syntax = Atom | Call | Indexed | List | Prefixed | Chain | Conditional | Binder;

interface Placed<Kind> {
  readonly kind: Kind;
  readonly at: Location;
}

export interface Atom extends Placed<'name' | 'number' | 'true' | 'false'> {
  readonly text: string;
}

export interface Call extends Placed<'call'> {
  readonly name: string;
  readonly items: readonly Syntax[];
}

/** `x[i][j]`, or `x[i, j]`. */
export interface Indexed extends Placed<'indexed'> {
  readonly target: Syntax;
  readonly indices: readonly Syntax[];
}

export interface List extends Placed<'list'> {
  readonly items: readonly Syntax[];
}

export interface Prefixed extends Placed<'!' | '-'> {
  readonly operand: Syntax;
}

/** Operands with operators of one strength between them. */
export interface Chain extends Placed<'connective' | 'comparison' | 'range' | 'sum' | 'product'> {
  readonly operators: readonly Token[];
  readonly operands: readonly Syntax[];
}

export interface Conditional extends Placed<'if'> {
  readonly condition: Syntax;
  readonly then: Syntax;
  readonly otherwise: Syntax;
}

/** A quantifier binds variables. The others repeat their body, and bind indices. */
export interface Binder extends Placed<'exists' | 'forall' | 'all' | 'any' | 'total' | 'each'> {
  readonly targets: readonly Target[];
  readonly condition?: Syntax;
  readonly body: Syntax;
}

export interface Target {
  readonly name: Token;
  readonly indices: readonly Syntax[];
  domain?: Syntax;
}

export interface Definition {
  readonly name: Token;
  readonly isConstant: boolean;
  readonly parameters: readonly string[];
  readonly body: Syntax;
}

export interface Program {
  readonly definitions: Map<string, Definition>;
  /** Every name that stands in braces somewhere. */
  readonly labels: ReadonlySet<string>;
  readonly formula: Syntax;
}
