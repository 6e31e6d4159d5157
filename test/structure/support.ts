import { readFileSync } from 'node:fs';
import { FormulaBuilder } from '../../src/formula/builder.js';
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
