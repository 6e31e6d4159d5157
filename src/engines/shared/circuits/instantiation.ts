/** Rewrites cones of a layered circuit with edges in place of the variables of its inner blocks. */
import { grown, IntVector } from '../../../collections/int-vector.js';
import { FALSE, type Literal, TRUE, type Variable } from '../../../formula/literal.js';
import type { Meter, Task } from '../../../work/task.js';
import type { LayeredCircuit } from './layered-circuit.js';

const UNKNOWN = -1;

/**
 * Unlike a `Substitution` it is cheap to start again, leaves the outer blocks' nodes unvisited, and stops
 * at a gate's first false operand: it runs once for every refinement.
 */
export class Instantiation {
  private images = new Int32Array(0);
  /** By node: the round in which its image was set. */
  private rounds = new Int32Array(0);
  private round = 0;
  private firstDepth = 0;
  private play: Uint8Array = new Uint8Array(0);
  /** Pairs of a gate and the position of its next operand. */
  private readonly pending = new IntVector();
  private readonly operands = new IntVector();

  constructor(
    private readonly circuit: LayeredCircuit,
    private readonly meter: Meter,
  ) {}

  /** Forgets all images. A variable from this depth on gets its value in `play`, unless it is `set` first. */
  begin(firstDepth: number, play: Uint8Array): void {
    this.play = play;
    this.round++;
    this.firstDepth = firstDepth;
    this.makeRoom();
  }

  set(variable: Variable, image: Literal): void {
    this.images[variable] = image;
    this.rounds[variable] = this.round;
  }

  /** The images of the edges. */
  *apply(roots: readonly Literal[]): Task<Literal[]> {
    this.makeRoom();
    for (const root of roots) {
      if (this.imageOf(root) === UNKNOWN) this.schedule(root >> 1);
      while (!this.run()) yield;
    }
    return roots.map((root) => this.imageOf(root));
  }

  private makeRoom(): void {
    if (this.circuit.nodeCount <= this.images.length) return;
    this.images = grown(this.images, this.circuit.nodeCount);
    this.rounds = grown(this.rounds, this.circuit.nodeCount);
  }

  private imageOf(edge: Literal): Literal {
    const node = edge >> 1;
    if (this.rounds[node] === this.round) return this.images[node] ^ (edge & 1);
    return this.circuit.depth[node] < this.firstDepth ? edge : UNKNOWN;
  }

  private schedule(node: number): void {
    const { starts, operands } = this.circuit;
    const start = starts.data[node];
    const end = starts.data[node + 1];
    if (start === end) return this.set(node, this.play[node] ? TRUE : FALSE);
    this.meter.ticks += 3 + end - start;
    for (let i = start; i < end; i++)
      if (this.imageOf(operands.data[i]) === FALSE) return this.set(node, FALSE);
    this.pending.push(node);
    this.pending.push(start);
  }

  /** False if the meter fell due first. */
  private run(): boolean {
    const { pending, circuit } = this;
    while (pending.length > 0) {
      const node = pending.data[pending.length - 2];
      const end = circuit.starts.data[node + 1];
      const operands = circuit.operands.data;
      let at = pending.last();
      let image = TRUE;
      while (at < end && (image = this.imageOf(operands[at])) > FALSE) at++;
      if (image === UNKNOWN) {
        pending.data[pending.length - 1] = at;
        this.schedule(operands[at] >> 1);
        continue;
      }
      pending.length -= 2;
      this.set(node, image === FALSE ? FALSE : this.rebuild(node));
      if (this.meter.due) return false;
    }
    return true;
  }

  private rebuild(node: number): Literal {
    const { circuit, operands } = this;
    operands.clear();
    for (let i = circuit.starts.data[node]; i < circuit.starts.data[node + 1]; i++) {
      const image = this.imageOf(circuit.operands.data[i]);
      if (image !== TRUE) operands.push(image);
    }
    if (operands.length < 2) return operands.length === 0 ? TRUE : operands.data[0];
    this.meter.ticks += 4 + 4 * operands.length;
    return circuit.conjoin(operands);
  }
}
