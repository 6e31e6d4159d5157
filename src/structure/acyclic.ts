/** Chooses among candidate definitions, which overlap and may form cycles, at most one for each variable. */
import { IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import { type Meter, sweep, type Task } from '../work/task.js';
import { type Graph, GraphBuilder } from './graph.js';

export class Candidates {
  /** The number of variables that some candidate defines. */
  outputCount = 0;
  /** By candidate. */
  readonly outputs = new IntVector();
  readonly inputCounts = new IntVector();
  /** By variable: 1 if some candidate defines it. */
  readonly isOutput: Uint8Array;
  private readonly arcs: GraphBuilder;
  /** From each variable to the candidates that read it. */
  private readers?: Graph;

  constructor(variableCount: number) {
    this.isOutput = new Uint8Array(variableCount + 1);
    this.arcs = new GraphBuilder(variableCount + 1);
  }

  /** Adds a definition from the literals `inputs[from .. to)`, and returns the ticks spent. */
  add(output: Variable, inputs: ArrayLike<Literal>, from: number, to: number): number {
    const index = this.outputs.length;
    this.outputs.push(output);
    this.inputCounts.push(to - from);
    this.outputCount += 1 - this.isOutput[output];
    this.isOutput[output] = 1;
    for (let i = from; i < to; i++) this.arcs.add(inputs[i] >> 1, index);
    return 4 + 2 * (to - from);
  }

  /**
   * The indices of the chosen ones, each after those that it reads. A candidate is accepted once all its inputs
   * are settled. When none is ready, the next variable in `order` stays an input. Nothing can be added afterwards.
   */
  *choose(order: Int32Array, meter: Meter): Task<Int32Array> {
    const choice = new Choice(this, (this.readers ??= yield* this.arcs.build(meter)), order);
    yield* sweep(order.length, meter, (index) => choice.settleIfUndefined(order[index]));
    yield* sweep(order.length, meter, (index) => choice.tellReaders(index));
    return choice.chosen.view();
  }
}

class Choice {
  readonly chosen = new IntVector();
  private readonly missing: Int32Array;
  private readonly isSettled: Uint8Array;
  private readonly settled: IntVector;
  /** All before this place in the order are settled. */
  private next = 0;

  constructor(
    private readonly candidates: Candidates,
    private readonly readers: Graph,
    private readonly order: Int32Array,
  ) {
    this.missing = candidates.inputCounts.toArray();
    this.isSettled = new Uint8Array(candidates.isOutput.length);
    this.settled = new IntVector(order.length);
  }

  settleIfUndefined(variable: Variable): number {
    if (!this.candidates.isOutput[variable]) this.settle(variable);
    return 1;
  }

  /** Takes the variable that was settled in this place, and accepts the candidates that waited for it alone. */
  tellReaders(place: number): number {
    const { settled, isSettled, missing, order } = this;
    if (place === settled.length) {
      while (isSettled[order[this.next]]) this.next++;
      this.settle(order[this.next]);
    }
    const { starts, heads } = this.readers;
    const outputs = this.candidates.outputs.data;
    const variable = settled.data[place];
    for (let arc = starts[variable]; arc < starts[variable + 1]; arc++) {
      const index = heads[arc];
      if (--missing[index] > 0 || isSettled[outputs[index]]) continue;
      this.chosen.push(index);
      this.settle(outputs[index]);
    }
    return 3 + starts[variable + 1] - starts[variable];
  }

  private settle(variable: Variable): void {
    this.isSettled[variable] = 1;
    this.settled.push(variable);
  }
}
