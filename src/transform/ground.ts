/**
 * The ground expansion: a propositional formula that is satisfiable exactly when the QBF is true. An existential
 * has one copy for each assignment to the universals above it in the quantifier tree, and a clause has one for
 * each such assignment that falsifies its universal literals.
 */
import { NodeTable } from '../diagrams/node-table.js';
import { FormulaBuilder, MAX_VARIABLE_NUMBER } from '../formula/builder.js';
import { clauseOf, type Formula } from '../formula/formula.js';
import { isNegative, type Literal, literalOf, type Variable } from '../formula/literal.js';
import { EXISTS, FORALL, variablesOf } from '../formula/prefix.js';
import { quantifierTree, type QuantifierTree } from '../structure/quantifier-tree.js';
import { InputError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';

const MAX_GROUND_LITERALS = 2 ** 24;

/**
 * The expansion, with one existential block. The variables of an outermost existential block keep their numbers.
 * Throws `InputError`, before any work on it, if it would have more than `limit` literals.
 */
export function* groundExpansion(formula: Formula, meter: Meter, limit = MAX_GROUND_LITERALS): Task<Formula> {
  const tree = yield* quantifierTree(formula, meter);
  const size = yield* groundSize(formula, tree, meter);
  if (size <= Math.max(limit, formula.literals.length)) return yield* expandAlong(formula, tree, meter);
  const amount = size < 1e15 ? String(size) : 'over 10^15';
  throw new InputError(`the ground expansion would have ${amount} literals; the limit is ${limit}`);
}

/** The number of literals in the expansion. */
export function* groundSize(formula: Formula, tree: QuantifierTree, meter: Meter): Task<number> {
  let size = 0;
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const { existentials, universals } = partsOf(formula, tree, clause);
    size += existentials.length * 2 ** (tree.universalDepth[tree.homes[clause]] - universals.length);
    if (meter.spend(20 + 2 * (existentials.length + universals.length))) yield;
  }
  return size;
}

/** Told where each part of the expansion comes from. */
export interface GroundTrace {
  /** The next ground clause is a copy of this one. */
  clause(source: number): void;
  /** The number stands for the variable under these values of universals. It may be told more than once. */
  copy?(number: number, variable: Variable, under: () => Literal[]): void;
}

export function* expandAlong(
  formula: Formula,
  tree: QuantifierTree,
  meter: Meter,
  trace?: GroundTrace,
): Task<Formula> {
  const { variables, parents, universalDepth, nodeOf } = tree;
  const nextUniversal = new Int32Array(parents.length);
  for (let node = parents.length - 1; node > 0; node--) {
    const parent = parents[node];
    nextUniversal[node] = formula.player[variables[parent]] === FORALL ? parent : nextUniversal[parent];
  }
  const builder = new FormulaBuilder();
  const copies = new Copies(formula, builder, meter);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const { existentials, universals } = partsOf(formula, tree, clause);
    const scope: Variable[] = [];
    for (let node = nextUniversal[tree.homes[clause]]; node !== 0; node = nextUniversal[node]) {
      scope.push(variables[node]);
    }
    const fixed = new Map(universals.map((literal) => [literal >> 1, literal & 1]));
    const values = scope.reverse().map((variable) => fixed.get(variable));
    // Entry d names the values of the first d universals of the scope.
    const assignments = [0];
    const chosen: Literal[] = [];
    for (let choice = 0; choice < 2 ** (scope.length - fixed.size); choice++) {
      for (let depth = 0, free = 0; depth < scope.length; depth++) {
        const value = values[depth] ?? (choice >> free++) & 1;
        assignments[depth + 1] = copies.extend(assignments[depth], value);
        chosen[depth] = literalOf(scope[depth], value === 1);
      }
      for (const literal of existentials) {
        const depth = universalDepth[nodeOf[literal >> 1]];
        const number = copies.numberOf(literal >> 1, assignments[depth]);
        trace?.copy?.(number, literal >> 1, () => chosen.slice(0, depth));
        builder.addSigned(isNegative(literal) ? -number : number);
      }
      builder.endClause();
      trace?.clause(clause);
      if (meter.spend(30 + 5 * scope.length + 15 * existentials.length)) yield;
    }
  }
  return builder.build();
}

/** A clause's existential literals, and its universal literals that reduction does not remove. */
function partsOf(
  formula: Formula,
  tree: QuantifierTree,
  clause: number,
): { existentials: Literal[]; universals: Literal[] } {
  const innermost = tree.variables[tree.homes[clause]];
  const existentials: Literal[] = [];
  const universals: Literal[] = [];
  for (const literal of clauseOf(formula, clause)) {
    if (formula.player[literal >> 1] === EXISTS) existentials.push(literal);
    else if (literal >> 1 < innermost) universals.push(literal);
  }
  return { existentials, universals };
}

/** Numbers the copies of the existentials as they are first needed. */
class Copies {
  private readonly assignments: NodeTable;
  private readonly copies: NodeTable;
  private readonly lastKeptNumber: number;

  constructor(
    private readonly formula: Formula,
    private readonly builder: FormulaBuilder,
    meter: Meter,
  ) {
    this.assignments = new NodeTable(Infinity, meter);
    this.copies = new NodeTable(Infinity, meter);
    const [outer] = formula.blocks;
    for (const variable of outer?.player === EXISTS ? variablesOf(outer) : []) {
      builder.bind(EXISTS, formula.numbers[variable]);
    }
    this.lastKeptNumber = builder.largestNumber;
  }

  /** The name of a sequence of values with one more at its end; 0 names the empty sequence. */
  extend(assignment: number, value: number): number {
    return this.assignments.find(1 + value, assignment, 0);
  }

  numberOf(variable: Variable, assignment: number): number {
    const { formula, builder } = this;
    if (formula.depth[variable] === 0) return formula.numbers[variable];
    const number = this.lastKeptNumber + (this.copies.find(variable, assignment, 0) >> 1);
    if (number > MAX_VARIABLE_NUMBER)
      throw new InputError('the ground expansion runs out of variable numbers');
    if (number > builder.largestNumber) builder.bind(EXISTS, number);
    return number;
  }
}
