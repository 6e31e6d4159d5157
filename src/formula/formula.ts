import type { Circuit } from './circuit.js';
import type { Domain } from './domain.js';
import type { ExpressionGraph } from './expression-graph.js';
import { isNegative, type Literal, type Variable, variableOf } from './literal.js';
import { type Prefix, variablesOf } from './prefix.js';

/** Clause `i` is `literals[starts[i] .. starts[i + 1])`. No clause holds a variable twice; one may be empty. */
export interface Matrix {
  readonly clauseCount: number;
  readonly starts: Int32Array;
  readonly literals: Int32Array;
}

/**
 * The matrix as a circuit. Its inputs are the formula's variables `1 .. gates.inputCount`. Any later variable
 * is an innermost existential that names a gate, so the clauses and the circuit describe the same game.
 */
export interface CircuitForm {
  readonly gates: Circuit;
  readonly output: Literal;
  /** A witness names the variables `1 .. outerCount`: prenexing may add others to the outermost block. */
  readonly outerCount: number;
  readonly vanished?: Vanished;
}

/** The user's variables that prenexing took out of the prefix. Only certificates speak of them. */
export interface Vanished {
  /** The circuit before its quantifiers moved. A variable that only named a subformula is a gate in it. */
  readonly graph: ExpressionGraph;
  /** Outermost first. */
  readonly variables: readonly VanishedVariable[];
  /** By node of the graph: the formula's variable for it, the first if it was copied, or else 0. */
  readonly inputs: Int32Array;
}

export interface VanishedVariable {
  readonly name: string;
  readonly node: number;
  /** The node of its quantifier. */
  readonly binder: number;
  /** Bit `1 << player` for each player who sets it. Under an equivalence, both do. */
  readonly players: number;
}

/** A closed prenex formula in clause form. It never changes once built. */
export interface Formula extends Prefix, Matrix {
  /** By variable: the number under which its author, a file or a transformation, knows it. */
  readonly numbers: Int32Array;
  /** By variable: its name, where the input had names. */
  readonly names?: readonly string[];
  /** By name: the integers and enumerations whose bits are among the named variables. See `values.ts`. */
  readonly domains?: ReadonlyMap<string, Domain>;
  /** The variables `1 .. freeCount` are those that the input left free. */
  readonly freeCount?: number;
  /** The two counts of the `s cnf` line. */
  readonly declared: { readonly variables: number; readonly clauses: number };
  /** Present when the input was a circuit. */
  readonly circuit?: CircuitForm;
}

export function isFormula(value: unknown): value is Formula {
  return typeof value === 'object' && value !== null && 'blocks' in value && 'clauseCount' in value;
}

/** A view of one clause. Hot loops read `starts` and `literals` instead. */
export function clauseOf(matrix: Matrix, index: number): Int32Array {
  return matrix.literals.subarray(matrix.starts[index], matrix.starts[index + 1]);
}

export function* clausesOf(matrix: Matrix): Generator<Int32Array> {
  for (let index = 0; index < matrix.clauseCount; index++) yield clauseOf(matrix, index);
}

/** The variables `1 .. ownCount` are the user's; later ones name gates. */
export function ownCount(formula: Formula): number {
  return formula.circuit?.gates.inputCount ?? formula.variableCount;
}

/** The variables that a witness names. */
export function outerVariables({ blocks, circuit }: Formula): Variable[] {
  if (blocks.length === 0) return [];
  return variablesOf(circuit ? { ...blocks[0], last: circuit.outerCount } : blocks[0]);
}

export function nameOf(formula: Formula, variable: Variable): string {
  return formula.names?.[variable] ?? String(formula.numbers[variable]);
}

/** A literal as the user writes it: `7`, `-7` or `-x`. */
export function literalName(formula: Formula, literal: Literal): string {
  return (isNegative(literal) ? '-' : '') + nameOf(formula, variableOf(literal));
}

/** A literal as the signed number that its author uses. */
export function signedNumber(formula: Formula, literal: Literal): number {
  const number = formula.numbers[variableOf(literal)];
  return isNegative(literal) ? -number : number;
}

/** The user's variables by name. */
export function variablesByName(formula: Formula): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (let variable = 1; variable <= ownCount(formula); variable++)
    variables.set(nameOf(formula, variable), variable);
  return variables;
}
