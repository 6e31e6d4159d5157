/** Answers a challenge with the SAT solver. Nothing here is trusted: the log is replayed, and a model is evaluated. */
import type { LratSteps } from '../formats/lrat-steps.js';
import { type Literal, positive } from '../formula/literal.js';
import { LratLog } from '../sat/lrat-log.js';
import { SatSolver } from '../sat/solver.js';
import { type Meter, type Task, within } from '../work/task.js';
import { Cases, followAdvice } from './lemmas.js';
import { Lists } from './lists.js';
import { type Question, sendClauses } from './question.js';

/** Enough for a clause that only says what a gate computes. */
const TICKS_FOR_AN_EASY_CASE = 3000;
const LONG_CLAUSE = 64;
const FIRST_ROUND = 2_000_000;

/** By variable, the values of a play that beats the strategy. If there is none, the sink gets a refutation. */
export function* refute(question: Question, sink: LratSteps, meter: Meter): Task<Uint8Array | undefined> {
  const solver = new SatSolver(meter, { log: (state) => new LratLog(state, sink, question.clauseCount) });
  solver.ensureVariables(question.variableCount);
  // An array for each length, since one that keeps changing its length is slow.
  const clauses: Literal[][] = [];
  yield* sendClauses(question, meter, (literals, length) => {
    const clause = length < LONG_CLAUSE ? (clauses[length] ??= []) : [];
    for (let i = 0; i < length; i++) clause[i] = literals[i] > 0 ? 2 * literals[i] : 1 - 2 * literals[i];
    solver.addClause(clause);
  });
  if (!(yield* hasModel(question, solver, meter))) return undefined;
  return new Uint8Array(question.circuit.inputCount + 1).map(
    (_, input) => +solver.modelValue(positive(input)),
  );
}

/** Lemmas take turns with the question itself, so that where they do not help they cost a bounded share. */
function* hasModel(question: Question, solver: SatSolver, meter: Meter): Task<boolean> {
  yield* followAdvice(question, solver, meter);
  const cases = new Cases(question, solver, meter);
  let lists: Lists | undefined;
  for (let round = 0; ; round++) {
    if (yield* cases.advance(TICKS_FOR_AN_EASY_CASE * 8 ** round)) return true;
    const budget = FIRST_ROUND * 3 ** round;
    const found = yield* within(solver.solve(), meter, budget);
    if (found !== undefined) return found;
    lists ??= new Lists(question, solver, meter);
    if (yield* within(lists.advance(budget / 8), meter, 8 * budget)) return true;
  }
}
