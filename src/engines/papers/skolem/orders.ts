/** The ordering heuristics of sKizzo's manual: for the BDD's variables, for unit clauses, and for elimination. */
import type { Random } from '../../../collections/random.js';
import type { Edge } from '../../../diagrams/node-table.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, negate, negative, positive, type Variable } from '../../../formula/literal.js';
import { quantifierTree } from '../../../structure/quantifier-tree.js';
import { sortedBy } from '../../../structure/sorting.js';
import type { Meter, Task } from '../../../work/task.js';
import type { SkolemOptions } from './options.js';
import type { SymbolicFormula } from './symbolic-formula.js';

const LARGEST_KEY = 2 ** 30;

/** The variables from the top of the diagrams down. Only the places of the universals matter. */
export function* bddOrder(
  formula: Formula,
  order: SkolemOptions['bddOrder'],
  meter: Meter,
): Task<Int32Array> {
  const variables = new Int32Array(formula.variableCount).map((_, index) => index + 1);
  if (order === 'prefix' || order === 'reverse') return order === 'prefix' ? variables : variables.reverse();
  const keys = new Int32Array(formula.variableCount + 1);
  if (order === 'shallow' || order === 'deep') {
    const tree = yield* quantifierTree(formula, meter);
    tree.variables.forEach(
      (variable, node) => (keys[variable] = Math.max(keys[variable], tree.universalDepth[node])),
    );
  } else {
    const counts = new Int32Array(2 * keys.length);
    for (const literal of formula.literals) counts[literal]++;
    for (const variable of variables) {
      const [a, b] = [counts[positive(variable)], counts[negative(variable)]];
      const isRatio = order === 'unbalanced' || order === 'balanced';
      keys[variable] = isRatio ? (1e6 * Math.min(a, b)) / Math.max(a, b, 1) : Math.min(a * b, LARGEST_KEY);
    }
    if (meter.spend(formula.literals.length + 5 * variables.length)) yield;
  }
  const isFalling = order === 'deep' || order === 'balanced' || order === 'frequent';
  return yield* sortedBy(variables, isFalling ? keys.map((key) => LARGEST_KEY - key) : keys, meter);
}

/** Of the unit clauses that wait, the one with the highest priority is propagated first. */
export function* unitPriority(formula: SymbolicFormula, literal: Literal): Task<number> {
  const { options, random } = formula.sets;
  const index = formula.indexOf([literal]);
  switch (options.unitOrder) {
    case 'newest':
      return 0;
    case 'random':
      return random.fraction();
    case 'innermost':
      return literal;
    case 'outermost':
      return -literal;
    case 'most-copies':
      return yield* logOfCopies(formula, index, literal >> 1);
    case 'fewest-copies':
      return -(yield* logOfCopies(formula, index, literal >> 1));
    case 'largest-bdd':
      return (yield* formula.bdd.measure(index)).size;
    case 'smallest-bdd':
      return -(yield* formula.bdd.measure(index)).size;
    case 'shortest-clauses':
      return -formula
        .clausesWith(negate(literal))
        .reduce((most, { literals }) => Math.max(most, literals.length), 0);
  }
}

/** The binary logarithm of the number of the variable's ground copies that lie in a set. */
function* logOfCopies({ bdd, sets }: SymbolicFormula, index: Edge, variable: Variable): Task<number> {
  const shares = new Map<number, number>();
  const shareOf = (edge: Edge): number => Math.abs((edge & 1) - (shares.get(edge >> 1) ?? 0));
  yield* bdd.fold(index, shares, (edge) => (shareOf(bdd.low(edge)) + shareOf(bdd.high(edge))) / 2);
  return sets.universalsBefore[variable] + Math.log2(shareOf(index));
}

export function pairsOf(formula: SymbolicFormula, variable: Variable): number {
  return formula.count(positive(variable)) * formula.count(negative(variable));
}

/** Inner blocks first, and within a block as the option says. */
export function* resolutionOrder(formula: SymbolicFormula): Task<Int32Array> {
  const { meter } = formula.bdd;
  const { depth, blocks } = formula.sets.formula;
  const variables = yield* formula.variables();
  const keys = new Int32Array(depth.length);
  const keyOf = RESOLUTION_KEYS[formula.sets.options.resolutionOrder];
  for (const variable of variables) {
    keys[variable] = Math.min(keyOf(formula, variable, formula.sets.random), LARGEST_KEY);
    if (meter.spend(5)) yield;
  }
  const heights = depth.map((block) => blocks.length - block);
  return yield* sortedBy(yield* sortedBy(variables, keys, meter), heights, meter);
}

type Key = (formula: SymbolicFormula, variable: Variable, random: Random) => number;

const RESOLUTION_KEYS: Record<SkolemOptions['resolutionOrder'], Key> = {
  resolvents: pairsOf,
  random: (_formula, _variable, random) => random.below(1000),
  /** The mean number of universals before what is left of its clauses, in thousandths. */
  depth(formula, variable) {
    const clauses = [positive(variable), negative(variable)].flatMap((literal) =>
      formula.clausesWith(literal),
    );
    const depths = clauses.map(({ literals }) => {
      const deepest = literals.findLast((literal) => literal >> 1 !== variable) ?? 0;
      return formula.sets.universalsBefore[deepest >> 1];
    });
    return (1000 * depths.reduce((a, b) => a + b, 0)) / depths.length;
  },
};
