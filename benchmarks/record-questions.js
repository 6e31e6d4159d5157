/**
 * Writes the dearest question that an engine puts to its SAT solvers as a CNF file, for sat.js.
 *
 *   npm run build && node benchmarks/record-questions.js [--engine expansion] [--seconds 3] --out FOLDER FILE...
 *
 * The assumptions become unit clauses. Seconds are those of counted work, and a question must take a fifth of them.
 */
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { readFormula } from '../dist/index.js';
import { SatSolver } from '../dist/sat/solver.js';
import { startEngine } from '../dist/solver/pipeline/lane.js';
import { createContext } from '../dist/work/context.js';
import { GaveUp } from '../dist/work/errors.js';
import { complete, TICKS_PER_SECOND, within } from '../dist/work/task.js';

const { values, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    engine: { type: 'string', default: 'expansion' },
    seconds: { type: 'string', default: '3' },
    out: { type: 'string' },
  },
});
const budget = values.seconds * TICKS_PER_SECOND;

let dearest;
const { addClause, solve } = SatSolver.prototype;
SatSolver.prototype.addClause = function (literals) {
  (this.given ??= []).push(Array.from(literals));
  addClause.call(this, literals);
};
SatSolver.prototype.solve = function* (assumptions = []) {
  const { meter, given = [] } = this;
  const question = { given, count: given.length, assumptions: Array.from(assumptions), ticks: 0 };
  for (const call = solve.call(this, assumptions); ;) {
    const before = meter.ticks;
    const { done, value } = call.next();
    question.ticks += meter.ticks - before;
    if (question.ticks > dearest.ticks) dearest = question;
    if (done) return value;
    yield;
  }
};

/** The literals 0 and 1 are the constants. */
function dimacsOf({ given, count, assumptions }) {
  const clauses = [...given.slice(0, count), ...assumptions.map((literal) => [literal])]
    .filter((clause) => !clause.includes(1))
    .map((clause) => clause.filter(Boolean).map((literal) => (literal & 1 ? -1 : 1) * (literal >> 1)));
  const variables = clauses.flat().reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
  return `p cnf ${variables} ${clauses.length}\n${clauses.map((clause) => `${clause.join(' ')} 0\n`).join('')}`;
}

for (const file of files) {
  dearest = { ticks: budget / 5 };
  const context = createContext();
  try {
    const task = await startEngine(values.engine, await readFormula(file), context);
    complete(within(task, context.meter, budget));
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
  }
  if (!dearest.given) continue;
  writeFileSync(join(values.out, `${values.engine}-${basename(file)}.cnf`), dimacsOf(dearest));
  console.log(`${(dearest.ticks / TICKS_PER_SECOND).toFixed(2)} s\t${file}`);
}
