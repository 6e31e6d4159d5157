/** Tree decompositions of a formula's primal graph, in which variables are neighbours if they share a clause. */
import type { Formula } from '../formula/formula.js';
import type { Variable } from '../formula/literal.js';
import { MAX_VARIABLES } from '../formats/reader.js';
import { InputError } from '../work/errors.js';

/** A rooted tree of bags. Bag 0 is the root, and every other bag comes after its parent. */
export interface Decomposition {
  readonly bags: readonly (readonly Variable[])[];
  /** By bag: its parent; -1 for the root. */
  readonly parents: readonly number[];
}

export function widthOf({ bags }: Decomposition): number {
  return bags.reduce((largest, bag) => Math.max(largest, bag.length), 1) - 1;
}

/**
 * The decomposition in the `.td` form of the PACE challenge, with bag 1 as the root. The vertices are the author's
 * variable numbers. The form allows no gaps, so each number that the formula skips gets a bag to itself.
 */
export function* paceLines(formula: Formula, decomposition: Decomposition): Generator<string> {
  const { bags, parents } = decomposition;
  const numbers = formula.numbers.slice().sort();
  const largest = numbers[numbers.length - 1];
  if (largest > MAX_VARIABLES) throw new InputError(`the .td form takes numbers up to ${MAX_VARIABLES}`);
  const bagCount = bags.length + largest - formula.variableCount;
  yield `s td ${bagCount} ${Math.min(largest, widthOf(decomposition) + 1)} ${largest}`;
  let id = 0;
  for (const bag of bags) yield ['b', ++id, ...bag.map((variable) => formula.numbers[variable])].join(' ');
  for (let i = 1; i < numbers.length; i++) {
    for (let skipped = numbers[i - 1] + 1; skipped < numbers[i]; skipped++) yield `b ${++id} ${skipped}`;
  }
  for (let bag = 1; bag < bagCount; bag++) yield `${(parents[bag] ?? 0) + 1} ${bag + 1}`;
}
