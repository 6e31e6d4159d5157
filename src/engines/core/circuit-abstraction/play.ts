/** The values of variables in the current play, and of those gates that some block asks about. */
import { IntLists } from '../../../collections/int-lists.js';
import { grown, IntVector } from '../../../collections/int-vector.js';
import { sortRange } from '../../../collections/sort.js';
import type { Literal } from '../../../formula/literal.js';
import type { Meter } from '../../../work/task.js';
import type { LayeredFormula } from '../../shared/circuits/layered-formula.js';
import type { LayeredCircuit } from '../../shared/circuits/layered-circuit.js';

export class Play {
  /** By node: 0 or 1. */
  values: Uint8Array;
  private readonly circuit: LayeredCircuit;
  private isWatched: Uint8Array;
  /** By depth: the watched gates, each after its operands. */
  private readonly watched: IntLists;
  private readonly found = new IntVector();

  constructor(
    { circuit, blocks }: LayeredFormula,
    private readonly meter: Meter,
  ) {
    this.circuit = circuit;
    this.values = new Uint8Array(circuit.nodeCount);
    this.isWatched = new Uint8Array(circuit.nodeCount).fill(1, 0, circuit.inputCount + 1);
    this.watched = new IntLists(blocks.length);
  }

  holds(edge: Literal): boolean {
    return this.values[edge >> 1] !== (edge & 1);
  }

  /** Keeps the node's value up to date from now on. */
  watch(root: number): void {
    const { circuit, found } = this;
    if (circuit.nodeCount > this.isWatched.length) {
      this.isWatched = grown(this.isWatched, circuit.nodeCount);
      this.values = grown(this.values, circuit.nodeCount);
    }
    if (this.isWatched[root]) return;
    this.findUnwatched(root);
    sortRange(found.data, 0, found.length);
    this.enlist();
    this.evaluate(found.data, 0, found.length);
    this.meter.ticks += 20 + 10 * found.length;
  }

  /** To be called when the variables of this block have changed. */
  update(depth: number): void {
    const { data, start, size } = this.watched;
    this.evaluate(data, start[depth], start[depth] + size[depth]);
  }

  private findUnwatched(root: number): void {
    const { found, isWatched } = this;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    found.clear();
    found.push(root);
    isWatched[root] = 1;
    for (let next = 0; next < found.length; next++) {
      const gate = found.data[next];
      for (let i = starts[gate]; i < starts[gate + 1]; i++) {
        if (!isWatched[operands[i] >> 1]) found.push(operands[i] >> 1);
        isWatched[operands[i] >> 1] = 1;
      }
    }
  }

  private enlist(): void {
    const { data, length } = this.found;
    for (let i = 0; i < length; i++) this.watched.push(this.circuit.depth[data[i]], data[i]);
  }

  private evaluate(gates: Int32Array, from: number, to: number): void {
    this.meter.ticks += to - from;
    const { values } = this;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    for (let index = from; index < to; index++) {
      const gate = gates[index];
      const end = starts[gate + 1];
      let i = starts[gate];
      while (i < end && values[operands[i] >> 1] !== (operands[i] & 1)) i++;
      values[gate] = i === end ? 1 : 0;
    }
  }
}
