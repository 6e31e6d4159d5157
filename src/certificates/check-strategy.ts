/** Checks Skolem and Herbrand functions against the formula, or against its circuit where it has one. */
import type { LratSteps } from '../formats/lrat-steps.js';
import { valueOf } from '../formula/circuit.js';
import { type Formula, literalName } from '../formula/formula.js';
import { literalOf } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import { type Meter, type Task, within } from '../work/task.js';
import { type Challenge, challengeFor, findIllegalRead, standInChallenge } from './challenge.js';
import { followHints, matrixOf } from './hints/check-hints.js';
import type { Hints } from './hints/hints.js';
import { invalid, type Judgement, Mismatch, VALID } from './judgement.js';
import { adviceFor } from './lemmas.js';
import { LratChecker } from './lrat.js';
import { type Question, questionOf, sendClauses } from './question.js';
import { refute } from './refute.js';
import type { Strategy } from './strategy.js';

const TICKS_WITHOUT_ADVICE = 15_000_000;
const TICKS_FOR_A_CLAUSE = 50;

export function* checkStrategy(formula: Formula, strategy: Strategy, meter: Meter): Task<Judgement> {
  const fault = yield* findIllegalRead(formula, strategy, meter);
  if (fault) return invalid(fault);
  if (strategy.hints) return yield* checkWithHints(formula, strategy, strategy.hints, meter);
  const challenge = yield* challengeFor(formula, strategy, meter);
  const question = questionOf(challenge);
  const plain = answer(formula, question, meter);
  if (strategy.player === EXISTS || formula.circuit || strategy.circuit.gateCount === 0) return yield* plain;
  // Herbrand functions say nothing of the variables that stand for gates, so a hard check must find those itself.
  const judgement = yield* within(
    plain,
    meter,
    TICKS_WITHOUT_ADVICE + TICKS_FOR_A_CLAUSE * question.clauseCount,
  );
  if (judgement) return judgement;
  const advice = yield* adviceFor(formula, challenge, meter);
  return yield* answer(formula, questionOf({ ...challenge, advice }), meter);
}

function* checkWithHints(formula: Formula, strategy: Strategy, hints: Hints, meter: Meter): Task<Judgement> {
  try {
    const matrix = matrixOf(formula, hints);
    yield* followHints(formula, strategy, hints, matrix, meter);
    if (!hints.matrix) return VALID;
    const challenge = yield* standInChallenge(formula, strategy.player, matrix, meter);
    if ((yield* answer(formula, questionOf(challenge), meter)).valid) return VALID;
    throw new Mismatch('the circuit in the hints does not stand for the clauses');
  } catch (error) {
    if (error instanceof Mismatch) return invalid(`${error.message} (--ignore-hints checks without them)`);
    throw error;
  }
}

/** A checker that holds the clauses of the question. */
export function* checkerFor(question: Question, meter: Meter): Task<LratChecker> {
  const checker = new LratChecker(question.variableCount);
  yield* sendClauses(question, meter, (literals, length) => checker.assume(literals, length));
  return checker;
}

/** Asks our SAT solver, and believes only what it can show. `copy` gets the steps of its log too. */
export function* answer(
  formula: Formula,
  question: Question,
  meter: Meter,
  copy?: LratSteps,
): Task<Judgement> {
  const checker = yield* checkerFor(question, meter);
  const sink: LratSteps = {
    derive(literals, reasons) {
      const fault = checker.derive(literals, reasons);
      if (fault) throw new Error(`the SAT solver has logged a faulty step: ${fault}`);
      copy?.derive(literals, reasons);
    },
    delete(clause) {
      checker.delete(clause);
      copy?.delete(clause);
    },
  };
  const play = yield* refute(question, sink, meter);
  if (checker.isRefuted) return VALID;
  const judgement = play && beatenBy(formula, question, play);
  if (judgement) return judgement;
  throw new Error('the SAT solver has given neither a refutation nor a model');
}

/** The judgement on a strategy that these values beat, by variable; nothing if they do not. */
export function beatenBy(formula: Formula, challenge: Challenge, play: Uint8Array): Judgement | undefined {
  const { player, circuit, premise, beaten } = challenge;
  const values = circuit.evaluate(play);
  if (!valueOf(values, premise) || !valueOf(values, beaten)) return undefined;
  const counterexample = [];
  for (let variable = 1; variable <= circuit.inputCount; variable++) {
    if (formula.player[variable] !== player)
      counterexample.push(literalName(formula, literalOf(variable, play[variable] === 1)));
  }
  return { valid: false, reason: 'the opponent can beat the strategy', counterexample };
}
