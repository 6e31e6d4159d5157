/** Leads the SAT solver through a challenge by small questions, whose answers it keeps. */
import { isNegative, type Literal, negate, positive, TRUE } from '../formula/literal.js';
import type { SatSolver } from '../sat/solver.js';
import { type Meter, type Task, within } from '../work/task.js';
import type { Question } from './question.js';

const TICKS_FOR_A_TWIN = 200_000;
const SHORTEST_LIST = 10;
const MOST_LISTS = 4;

/** Whether the literals can hold together. If not, the solver keeps that. */
function* probe(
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

/** Learns from the inside out that variables imply their twins, in the directions that the premise needs. */
export function* tieTwins(
  { circuit, premise, twins }: Question,
  solver: SatSolver,
  meter: Meter,
): Task<void> {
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
      yield* probe(solver, [literal, negate(twin)], TICKS_FOR_A_TWIN, meter);
    }
  }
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

/**
 * Many strategies play the first case of a list that applies. That shows as a chain of gates, each saying that no
 * case has applied so far. A play that beats the strategy passes them all, which is best learned one case at a time.
 */
export class Lists {
  /** By node: the gate that carries on the longest chain from it, or 0. */
  private readonly next: Int32Array;
  /** For each of the longest chains: the first link that is not yet known to hold. */
  private fronts: number[] = [];

  constructor(
    { circuit, used }: Question,
    private readonly solver: SatSolver,
    private readonly meter: Meter,
  ) {
    const next = (this.next = new Int32Array(used.length));
    const lengths = new Int32Array(used.length);
    const starts = circuit.starts.data;
    for (let node = used.length - 1; circuit.isGate(node); node--) {
      if (!used[node]) continue;
      let isFirst = true;
      for (let i = starts[node]; i < starts[node + 1]; i++) {
        const operand = circuit.operands.data[i];
        if (operand & 1 || !circuit.isGate(operand >> 1) || lengths[operand >> 1] > lengths[node]) continue;
        lengths[operand >> 1] = lengths[node] + 1;
        next[operand >> 1] = node;
        isFirst = false;
      }
      if (isFirst && lengths[node] >= SHORTEST_LIST) this.fronts.push(node);
    }
    this.fronts = this.fronts.sort((a, b) => lengths[b] - lengths[a]).slice(0, MOST_LISTS);
    meter.ticks += circuit.operands.length;
  }

  /** Follows each chain until a link takes more than `budget` ticks. True if that has found a model. */
  *advance(budget: number): Task<boolean> {
    const { fronts, next, solver, meter } = this;
    for (let index = 0; index < fronts.length; index++) {
      for (; next[fronts[index]] !== 0; fronts[index] = next[fronts[index]]) {
        const possible = yield* probe(solver, [negate(positive(fronts[index]))], budget, meter);
        if (possible) return true;
        if (possible === undefined) break;
      }
    }
    this.fronts = fronts.filter((front) => next[front] !== 0);
    return false;
  }
}
