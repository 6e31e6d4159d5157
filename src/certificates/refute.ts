/** Answers a challenge with the SAT solver. Nothing here is trusted: the log is replayed, and a model is evaluated. */
import type { LratSteps } from '../formats/lrat-steps.js';
import { isNegative, type Literal, negate, positive, TRUE, variableOf } from '../formula/literal.js';
import { LratLog } from '../sat/lrat-log.js';
import { SatSolver } from '../sat/solver.js';
import { type Meter, type Task, within } from '../work/task.js';
import type { Challenge } from './challenge.js';
import { type Question, sendClauses } from './question.js';

/** Enough for a clause that only says what a gate computes. */
const TICKS_FOR_AN_EASY_CASE = 3000;
const TICKS_FOR_A_TWIN = 200_000;

/** By variable, the values of a play that beats the strategy. If there is none, the sink gets a refutation. */
export function* refute(question: Question, sink: LratSteps, meter: Meter): Task<Uint8Array | undefined> {
  const solver = new SatSolver(meter, { log: (state) => new LratLog(state, sink, question.clauseCount) });
  solver.ensureVariables(question.variableCount);
  const clause: Literal[] = [];
  yield* sendClauses(question, meter, (literals, length) => {
    clause.length = length;
    for (let i = 0; i < length; i++) clause[i] = literals[i] > 0 ? 2 * literals[i] : 1 - 2 * literals[i];
    solver.addClause(clause);
  });
  yield* tieTwins(question, solver, meter);
  if (!(yield* canBeBeaten(question, solver, meter))) return undefined;
  return new Uint8Array(question.circuit.inputCount + 1).map(
    (_, input) => +solver.modelValue(positive(input)),
  );
}

/** Each way to lose, such as one false clause, gets a short try of its own. Those left over are asked together. */
function* canBeBeaten({ circuit, beaten }: Challenge, solver: SatSolver, meter: Meter): Task<boolean> {
  if (isNegative(beaten) && circuit.isGate(variableOf(beaten))) {
    for (const conjunct of circuit.operandsOf(variableOf(beaten))) {
      if (yield* within(solver.solve([negate(conjunct)]), meter, TICKS_FOR_AN_EASY_CASE)) return true;
      if (meter.due) yield;
    }
  }
  return yield* solver.solve();
}

/** Learns from the inside out that variables imply their twins, in the directions that the premise needs. */
function* tieTwins({ circuit, premise, twins }: Challenge, solver: SatSolver, meter: Meter): Task<void> {
  if (!twins) return;
  const isNeeded = new Uint8Array(2 * circuit.nodeCount);
  isNeeded[negate(premise)] = 1;
  for (let edge = isNeeded.length - 1; circuit.isGate(edge >> 1); edge--) {
    if (isNeeded[edge])
      for (const operand of circuit.operandsOf(edge >> 1)) isNeeded[operand ^ (edge & 1)] = 1;
  }
  for (const variable of twins.map((_, index) => index).sort((a, b) => twins[a] - twins[b])) {
    for (const sign of [0, 1]) {
      const [literal, twin] = [positive(variable) ^ sign, twins[variable] ^ sign];
      if (literal === twin || twin === TRUE || (circuit.isGate(twin >> 1) && !isNeeded[twin])) continue;
      const differ = yield* within(solver.solve([literal, negate(twin)]), meter, TICKS_FOR_A_TWIN);
      if (differ === false) solver.keepFailure();
      if (meter.due) yield;
    }
  }
}
