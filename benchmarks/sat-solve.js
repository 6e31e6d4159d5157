/** Runs the SAT solver on a DIMACS file, and checks any model. Exit 10 or 20, as its peers do. */
import { readFileSync } from 'node:fs';
import { clauseOf } from '../dist/formula/formula.js';
import { parse } from '../dist/input/parse.js';
import { SatSolver } from '../dist/sat/solver.js';
import { complete, Meter } from '../dist/work/task.js';

const formula = parse(readFileSync(process.argv[2]));
const meter = new Meter();
const solver = new SatSolver(meter);
solver.ensureVariables(formula.variableCount);
for (let index = 0; index < formula.clauseCount; index++) solver.addClause(clauseOf(formula, index));
const satisfiable = complete(solver.solve());
for (let index = 0; satisfiable && index < formula.clauseCount; index++) {
  let at = formula.starts[index];
  while (at < formula.starts[index + 1] && !solver.modelValue(formula.literals[at])) at++;
  if (at === formula.starts[index + 1]) throw new Error(`the model falsifies clause ${index + 1}`);
}
console.log(`c ${solver.conflicts} conflicts, ${meter.ticks} ticks`);
process.exitCode = satisfiable ? 10 : 20;
