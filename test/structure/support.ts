import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf } from '../../src/formula/formula.js';
import { parse } from '../../src/input/parse.js';
import { Meter, step } from '../../src/work/task.js';

export function trap(name) {
  return parse(readFileSync(new URL(`../cases/traps/${name}.qdimacs`, import.meta.url)));
}

/** Runs the task that `start` makes from a meter in thin slices, so that every pause is exercised. */
export function sliced(start, slice = 20) {
  const meter = new Meter();
  const task = start(meter);
  for (;;) {
    const progress = step(task, meter, slice);
    if (progress.done) return progress.value;
  }
}

/** Few short clauses under any prefix: sparse enough for the schemes to differ. */
export function sparseFormula(random, variableCount, density = 0.5 + random.fraction()) {
  const builder = new FormulaBuilder();
  const numbers = random.shuffle(Array.from({ length: variableCount }, (_, index) => index + 1));
  for (const number of numbers) builder.quantify(random.chance(0.4) ? 1 : 0, [number]);
  for (let clause = 0; clause < density * variableCount; clause++) {
    const literal = () => random.pick(numbers) * random.pick([1, -1]);
    builder.addClause(Array.from({ length: random.pick([2, 2, 3, 3, 4]) }, literal));
  }
  return builder.build();
}

export function* permutations(items) {
  if (items.length === 0) yield [];
  for (const item of items) {
    for (const rest of permutations(items.filter((other) => other !== item))) yield [item, ...rest];
  }
}

export const variablesIn = (formula) =>
  Array.from({ length: formula.variableCount }, (_, index) => index + 1);

/** Asserts that the bags form a tree, cover every clause and variable, and hold each variable in a connected part. */
export function expectDecomposition(formula, { bags, parents }) {
  expect(parents.length).toBe(bags.length);
  expect(parents.every((parent, bag) => parent < bag && parent >= (bag === 0 ? -1 : 0))).toBe(true);
  const sets = bags.map((bag) => new Set(bag));
  const topsOf = Array.from({ length: formula.variableCount + 1 }, () => []);
  sets.forEach((bag, index) => {
    for (const variable of bag) if (!sets[parents[index]]?.has(variable)) topsOf[variable].push(index);
  });
  expect(variablesIn(formula).filter((variable) => topsOf[variable].length !== 1)).toEqual([]);
  // If any bag holds a clause, then so does the top bag of one of its variables.
  const isCovered = (clause) =>
    clause.length === 0 ||
    clause.some((literal) => clause.every((other) => sets[topsOf[literal >> 1][0]].has(other >> 1)));
  expect([...clausesOf(formula)].filter((clause) => !isCovered(clause))).toEqual([]);
}
