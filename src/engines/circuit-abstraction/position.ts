/** The values of variables in the current play, and of those gates that some block asks about. */
import { IntLists } from '../../collections/int-lists.js';
import { grown, IntVector } from '../../collections/int-vector.js';
import type { Literal } from '../../formula/literal.js';
import type { Meter } from '../../work/task.js';
import type { Game } from '../circuit-game/game.js';
import type { LayeredCircuit } from '../circuit-game/layered-circuit.js';

export class Position {
  /** By node: 0 or 1. */
  values: Uint8Array;
  private readonly circuit: LayeredCircuit;
  private isWatched: Uint8Array;
  /** By depth: the watched gates, each after its operands. */
  private readonly watched: IntLists;
  private readonly found = new IntVector();

  constructor(
    { circuit, blocks }: Game,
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
    const isWatched = (this.isWatched = grown(this.isWatched, circuit.nodeCount));
    if (isWatched[root]) return;
    this.values = grown(this.values, circuit.nodeCount);
    const starts = circuit.starts.data;
    found.clear();
    found.push(root);
    isWatched[root] = 1;
    for (let next = 0; next < found.length; next++) {
      for (let i = starts[found.data[next]]; i < starts[found.data[next] + 1]; i++) {
        const operand = circuit.operands.data[i] >> 1;
        if (!isWatched[operand]) found.push(operand);
        isWatched[operand] = 1;
      }
    }
    const gates = found.view().sort();
    for (const gate of gates) this.watched.push(circuit.depth[gate], gate);
    this.evaluate(gates);
    this.meter.ticks += 20 + 10 * gates.length;
  }

  /** To be called when the variables of this block have changed. */
  update(depth: number): void {
    this.evaluate(this.watched.view(depth));
  }

  private evaluate(gates: Int32Array): void {
    const { values } = this;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    for (let index = 0; index < gates.length; index++) {
      const gate = gates[index];
      const end = starts[gate + 1];
      let i = starts[gate];
      while (i < end && values[operands[i] >> 1] !== (operands[i] & 1)) i++;
      values[gate] = i === end ? 1 : 0;
    }
    this.meter.ticks += gates.length;
  }
}
