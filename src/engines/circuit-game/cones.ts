/** Copies cones out of a circuit, at a cost that depends on the cone alone. */
import { IntVector } from '../../collections/int-vector.js';
import type { Circuit } from '../../formula/circuit.js';
import type { Literal, Variable } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';

/** The `uses` of a node whose only reader takes it unnegated. */
const SINGLE_USE = 1;

export class Cones {
  /** By node of the current cone: 1 for each plain use and 2 for each negated one. */
  private readonly uses: Int32Array;
  private readonly images: Int32Array;
  private nodes: Int32Array = new Int32Array(0);
  private roots: readonly Literal[] = [];
  private readonly pending = new IntVector();
  private readonly operands = new IntVector();

  constructor(
    private readonly source: Circuit,
    private readonly meter: Meter,
  ) {
    this.uses = new Int32Array(source.nodeCount);
    this.images = new Int32Array(source.nodeCount);
  }

  /** Turns to the cone of these edges, and returns its nodes in rising order. */
  *select(roots: readonly Literal[]): Task<Int32Array> {
    const { uses, source } = this;
    for (const node of this.nodes) uses[node] = 0;
    const reached = new IntVector();
    const reach = (edge: Literal): void => {
      if (uses[edge >> 1] === 0 && edge >> 1 > 0) reached.push(edge >> 1);
      uses[edge >> 1] += 1 + (edge & 1);
    };
    roots.forEach(reach);
    const starts = source.starts.data;
    for (let next = 0; next < reached.length; next++) {
      const node = reached.data[next];
      for (let i = starts[node]; i < starts[node + 1]; i++) reach(source.operands.data[i]);
      if (this.meter.spend(6 + starts[node + 1] - starts[node])) yield;
    }
    this.roots = roots;
    return (this.nodes = reached.view().sort());
  }

  /** The conjunction of the selected edges in `target`. Nested conjunctions merge where nothing shares them. */
  *copy(target: Circuit, inputEdge: (input: Variable) => Literal): Task<Literal> {
    const { source, images, pending } = this;
    const starts = source.starts.data;
    for (const node of this.nodes) {
      if (!source.isGate(node)) images[node] = inputEdge(node);
      else if (this.uses[node] !== SINGLE_USE) {
        for (let i = starts[node]; i < starts[node + 1]; i++) pending.push(source.operands.data[i]);
        images[node] = this.conjoinPending(target);
      }
      if (this.meter.due) yield;
    }
    pending.pushAll(this.roots);
    return this.conjoinPending(target);
  }

  private conjoinPending(target: Circuit): Literal {
    const { source, pending, operands } = this;
    const starts = source.starts.data;
    operands.clear();
    while (pending.length > 0) {
      const edge = pending.pop();
      const node = edge >> 1;
      if (this.uses[node] !== SINGLE_USE || !source.isGate(node))
        operands.push(this.images[node] ^ (edge & 1));
      else for (let i = starts[node]; i < starts[node + 1]; i++) pending.push(source.operands.data[i]);
    }
    this.meter.ticks += 15 + 5 * operands.length;
    return target.andAll(operands.view());
  }
}
