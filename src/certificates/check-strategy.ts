/** Checks Skolem and Herbrand functions against the formula, or against its circuit where it has one. */
import { type Formula, literalName } from '../formula/formula.js';
import {
  FALSE,
  isNegative,
  type Literal,
  literalOf,
  negate,
  positive,
  variableOf,
} from '../formula/literal.js';
import { CircuitEncoder } from '../sat/circuit-encoder.js';
import { SatSolver } from '../sat/solver.js';
import { type Meter, type Task, within } from '../work/task.js';
import { type Challenge, challengeFor, findIllegalRead } from './challenge.js';
import { invalid, type Judgement, VALID } from './judgement.js';
import type { Strategy } from './strategy.js';

/** Enough for a clause that only says what a gate computes. */
const TICKS_FOR_AN_EASY_CASE = 3000;

export function* checkStrategy(formula: Formula, strategy: Strategy, meter: Meter): Task<Judgement> {
  const fault = yield* findIllegalRead(formula, strategy, meter);
  if (fault) return invalid(fault);
  const challenge = yield* challengeFor(formula, strategy, meter);
  const solver = new SatSolver(meter);
  if (!(yield* canBeBeaten(challenge, solver, meter))) return VALID;
  const counterexample = [];
  for (let variable = 1; variable <= challenge.circuit.inputCount; variable++) {
    if (formula.player[variable] === strategy.player) continue;
    counterexample.push(literalName(formula, literalOf(variable, solver.modelValue(positive(variable)))));
  }
  return { valid: false, reason: 'the opponent can beat the strategy', counterexample };
}

/** Each way to lose, such as one false clause, gets a short try of its own. Those left over are asked together. */
function* canBeBeaten({ circuit, beaten }: Challenge, solver: SatSolver, meter: Meter): Task<boolean> {
  if (beaten === FALSE) return false;
  const encoder = new CircuitEncoder(circuit, solver);
  const splits = isNegative(beaten) && circuit.isGate(variableOf(beaten));
  const cases = splits ? circuit.operandsOf(variableOf(beaten)).map(negate) : Int32Array.of(beaten);
  const used = circuit.cone(cases);
  for (let node = 1; node < used.length; node++) {
    if (used[node]) encoder.literalFor(positive(node));
    if (meter.due) yield;
  }
  const hard: Literal[] = [];
  for (const edge of cases) {
    const loss = encoder.literalFor(edge);
    const possible = yield* within(solver.solve([loss]), meter, TICKS_FOR_AN_EASY_CASE);
    if (possible) return true;
    if (possible === undefined) hard.push(loss);
    else solver.addClause([negate(loss)]);
    if (meter.due) yield;
  }
  solver.addClause(hard);
  return yield* solver.solve();
}
