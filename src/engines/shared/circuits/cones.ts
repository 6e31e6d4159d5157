/** Copies cones out of a circuit, at a cost that depends on the cone alone. */
import { IntVector } from '../../../collections/int-vector.js';
import type { Circuit } from '../../../formula/circuit.js';
import type { Literal, Variable } from '../../../formula/literal.js';
import { type Meter, sweep, type Task } from '../../../work/task.js';

/** The `uses` of a node whose only reader takes it unnegated. */
const SINGLE_USE = 1;

export class Cones {
  /** By node of the current cone: 1 for each plain use and 2 for each negated one. */
  private readonly uses: Int32Array;
  private readonly images: Int32Array;
  private readonly nodes = new IntVector();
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
    const { uses, nodes } = this;
    for (let i = 0; i < nodes.length; i++) uses[nodes.data[i]] = 0;
    nodes.clear();
    yield* sweep(roots.length, this.meter, (index) => this.reach(roots[index]));
    for (let next = 0; (next = this.spreadFrom(next)) < nodes.length;) yield;
    this.roots = roots;
    return nodes.view().sort();
  }

  /** The conjunction of the selected edges in `target`. Nested conjunctions merge where nothing shares them. */
  *copy(target: Circuit, inputEdge: (input: Variable) => Literal): Task<Literal> {
    const { images, pending, nodes, uses, source } = this;
    const starts = source.starts.data;
    const operands = source.operands.data;
    target.expect(nodes.length);
    yield* sweep(nodes.length, this.meter, (index) => {
      const node = nodes.data[index];
      if (node <= source.inputCount) images[node] = inputEdge(node);
      else if (uses[node] !== SINGLE_USE) {
        for (let i = starts[node]; i < starts[node + 1]; i++) pending.push(operands[i]);
        images[node] = this.conjoinPending(target);
      }
      return 2;
    });
    pending.pushAll(this.roots);
    return this.conjoinPending(target);
  }

  private reach(edge: Literal): number {
    if (this.uses[edge >> 1] === 0 && edge >> 1 > 0) this.nodes.push(edge >> 1);
    this.uses[edge >> 1] += 1 + (edge & 1);
    return 2;
  }

  /** Reaches the operands of the nodes from `next` on, until the meter falls due. Returns where to go on. */
  private spreadFrom(next: number): number {
    const { nodes, meter } = this;
    const starts = this.source.starts.data;
    const operands = this.source.operands.data;
    while (next < nodes.length) {
      const node = nodes.data[next++];
      for (let i = starts[node]; i < starts[node + 1]; i++) this.reach(operands[i]);
      if (meter.spend(8 + starts[node + 1] - starts[node])) break;
    }
    return next;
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
    return target.conjoin(operands);
  }
}
