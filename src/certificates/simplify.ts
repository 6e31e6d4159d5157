/**
 * Makes a strategy's circuit smaller. Gates that a SAT solver shows to be constant or equal to another go, and so
 * does what nothing reads; then wide gates share their parts. The functions stay the same.
 */
import { Circuit } from '../formula/circuit.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../formula/literal.js';
import type { Prefix } from '../formula/prefix.js';
import { CircuitEncoder } from '../sat/circuit-encoder.js';
import { SatSolver } from '../sat/solver.js';
import { groupByTail } from '../structure/graph.js';
import type { Stats } from '../work/context.js';
import { type Meter, type Task, TICKS_PER_SECOND, within } from '../work/task.js';
import { factor } from './factor.js';
import { Likeness } from './likeness.js';
import type { Strategy } from './strategy.js';

const TICKS_FOR_A_PAIR = 10_000;
/** What the passes over the circuit cost, whether or not anything is merged. */
const TICKS_FOR_AN_OPERAND = 60;

/** The ticks for simplifying after a run with these counters: a tenth of its work, or else too few to notice. */
export function budgetAfter(stats: Stats): number {
  const work = Object.entries(stats).reduce(
    (sum, [key, count]) => sum + (key.endsWith('.ticks') ? count : 0),
    0,
  );
  return Math.max(work / 10, TICKS_PER_SECOND / 20);
}

/** Takes about `budget` ticks at most. Hints hold only for the gates that they came with, so those stay. */
export function* simplify(prefix: Prefix, strategy: Strategy, budget: number, meter: Meter): Task<Strategy> {
  const passes = TICKS_FOR_AN_OPERAND * strategy.circuit.operands.length;
  if (strategy.hints || passes === 0 || passes > budget) return strategy;
  const { player, circuit: source } = strategy;
  const functions = strategy.functions.map((edge, variable) =>
    prefix.player[variable] === player ? edge : FALSE,
  );
  const end = meter.ticks + budget;
  const merger = new Merger(source, end - (budget + passes) / 2, meter);
  yield* merger.likeness.start();
  for (const node of yield* byLatestBlock(prefix, source, functions, meter)) {
    yield* merger.copy(node);
    if (meter.spend(20)) yield;
  }
  const merged = { player, circuit: merger.target, functions: functions.map((edge) => merger.imageOf(edge)) };
  return yield* factor(merged, end - passes / 4, meter);
}

/** The nodes in use, those that read only early blocks first: a node must not be replaced by one that reads later ones. */
function* byLatestBlock(prefix: Prefix, circuit: Circuit, roots: Int32Array, meter: Meter): Task<Int32Array> {
  const used = circuit.cone(roots);
  const depths = new Int32Array(circuit.nodeCount);
  depths.set(prefix.depth.subarray(0, circuit.inputCount + 1));
  const starts = circuit.starts.data;
  for (let node = circuit.inputCount + 1; node < used.length; node++) {
    for (let i = starts[node]; i < starts[node + 1]; i++)
      depths[node] = Math.max(depths[node], depths[circuit.operands.data[i] >> 1]);
    if (meter.spend(3)) yield;
  }
  const { heads } = yield* groupByTail(
    prefix.blocks.length,
    depths,
    depths.map((_, node) => node),
    meter,
  );
  return heads.filter((node) => node > 0 && used[node]);
}

class Merger {
  readonly target: Circuit;
  readonly likeness: Likeness;
  private readonly images: Int32Array;
  private readonly solver: SatSolver;
  private readonly encoder: CircuitEncoder;

  constructor(
    private readonly source: Circuit,
    /** The reading of the meter at which the SAT calls end. */
    private readonly end: number,
    private readonly meter: Meter,
  ) {
    this.target = new Circuit(source.inputCount);
    this.likeness = new Likeness(source, meter);
    this.images = new Int32Array(source.nodeCount);
    this.solver = new SatSolver(meter, { repairsModels: true });
    this.encoder = new CircuitEncoder(this.target, this.solver);
  }

  imageOf(edge: Literal): Literal {
    return this.images[edge >> 1] ^ (edge & 1);
  }

  *copy(node: number): Task<void> {
    const { source, likeness, images, solver } = this;
    images[node] = source.isGate(node)
      ? this.conjoin(source.operandsOf(node).map((edge) => this.imageOf(edge)))
      : positive(node);
    while (source.isGate(node) && this.meter.ticks < this.end) {
      const twin = this.imageOf(likeness.twinOf(node));
      const differ = twin === images[node] ? undefined : yield* this.differ(images[node], twin);
      if (differ === false) images[node] = twin;
      if (!differ || !(yield* likeness.learn((input) => solver.modelValue(positive(input))))) break;
    }
    likeness.offer(node);
  }

  private *differ(a: Literal, b: Literal): Task<boolean | undefined> {
    const [left, right] = [this.encoder.literalFor(a), this.encoder.literalFor(b)];
    for (const sign of [0, 1]) {
      const found = yield* within(
        this.solver.solve([left ^ sign, negate(right) ^ sign]),
        this.meter,
        TICKS_FOR_A_PAIR,
      );
      if (found !== false) return found;
    }
    return false;
  }

  /** Where one of two operands negates a gate that holds the other, `a & !(a & b)` is `a & !b`. */
  private conjoin(operands: Int32Array): Literal {
    const { target } = this;
    for (let side = 0; side < 2 && operands.length === 2; side++) {
      const [known, gate] = [operands[side], operands[1 - side]];
      const inner = target.operandsOf(gate >> 1);
      if (inner.length !== 2) continue;
      if (inner.includes(negate(known))) operands[1 - side] = gate & 1 ? TRUE : FALSE;
      else if (inner.includes(known)) operands[1 - side] = inner[inner[0] === known ? 1 : 0] ^ (gate & 1);
    }
    return target.andAll(operands);
  }
}
