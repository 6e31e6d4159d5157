/** Leads the SAT solver through a challenge by small questions, whose answers it keeps. */
import type { Formula } from '../formula/formula.js';
import { isNegative, type Literal, negate, positive, TRUE } from '../formula/literal.js';
import { Substitution } from '../formula/substitution.js';
import type { SatSolver } from '../sat/solver.js';
import { recoverCircuit } from '../structure/recover-circuit.js';
import { type Meter, type Task, within } from '../work/task.js';
import type { Advice, Substituted } from './challenge.js';
import type { Question } from './question.js';

const TICKS_FOR_A_TWIN = 200_000;

/** Whether the literals can hold together. If not, the solver keeps that. */
export function* probe(
  solver: SatSolver,
  literals: Literal[],
  budget: number,
  meter: Meter,
): Task<boolean | undefined> {
  const possible = yield* within(solver.solve(literals), meter, budget);
  if (possible === false) solver.keepFailure();
  if (meter.due) yield;
  return possible;
}

/** The clauses as a circuit, for a strategy that was found on one. Its gates are added to the challenge's. */
export function* adviceFor(formula: Formula, { circuit, values }: Substituted, meter: Meter): Task<Advice> {
  const { gates, output, definitions } = yield* recoverCircuit(formula, meter);
  const copy = new Substitution(gates, circuit, (input) => values[input]);
  for (let node = 1; node < gates.nodeCount; node++) {
    copy.apply(positive(node));
    if (meter.spend(30)) yield;
  }
  return { matrix: copy.apply(output), values, twins: definitions.map((edge) => copy.apply(edge)) };
}

/** Learns from the inside out that variables imply their twins, as far as needed, and then that the matrix holds. */
export function* followAdvice({ circuit, advice }: Question, solver: SatSolver, meter: Meter): Task<void> {
  if (!advice) return;
  const { matrix, values, twins } = advice;
  const isNeeded = new Uint8Array(2 * circuit.nodeCount);
  isNeeded[matrix] = 1;
  for (let edge = isNeeded.length - 1; circuit.isGate(edge >> 1); edge--) {
    if (isNeeded[edge])
      for (const operand of circuit.operandsOf(edge >> 1)) isNeeded[operand ^ (edge & 1)] = 1;
  }
  for (const variable of twins.map((_, index) => index).sort((a, b) => twins[a] - twins[b])) {
    for (const sign of [0, 1]) {
      const [literal, twin] = [values[variable] ^ sign, twins[variable] ^ sign];
      if (literal === twin || twin === TRUE || (circuit.isGate(twin >> 1) && !isNeeded[twin])) continue;
      yield* probe(solver, [literal, negate(twin)], TICKS_FOR_A_TWIN, meter);
    }
  }
  for (const conjunct of isNegative(matrix) || !circuit.isGate(matrix >> 1)
    ? [matrix]
    : circuit.operandsOf(matrix >> 1))
    yield* probe(solver, [negate(conjunct)], TICKS_FOR_A_TWIN, meter);
}

/** Where there are many ways to lose, such as one false clause, each is ruled out alone. */
export class Cases {
  private open: Literal[] = [];

  constructor(
    { circuit, beaten }: Question,
    private readonly solver: SatSolver,
    private readonly meter: Meter,
  ) {
    if (!isNegative(beaten)) return;
    const starts = circuit.starts.data;
    // Those nearest to the inputs go first, since the others may rest on them.
    const heightOf = (edge: Literal): number =>
      circuit.isGate(edge >> 1) ? circuit.operands.data[starts[(edge >> 1) + 1] - 1] : 0;
    this.open = Array.from(circuit.operandsOf(beaten >> 1), negate).sort((a, b) => heightOf(a) - heightOf(b));
    meter.ticks += 10 * this.open.length;
  }

  /** Gives each case that is left `budget` ticks. True if that has found a model. */
  *advance(budget: number): Task<boolean> {
    // The last case is the question itself.
    if (this.open.length < 2) return false;
    const hard = [];
    for (const loss of this.open) {
      const possible = yield* probe(this.solver, [loss], budget, this.meter);
      if (possible) return true;
      if (possible === undefined) hard.push(loss);
    }
    this.open = hard;
    return false;
  }
}
