/** Which quantifiers each gate depends on: a gate that depends on none around it can be shared across them. */
import { IntVector } from '../collections/int-vector.js';
import type { ExpressionGraph } from './expression-graph.js';
import type { Literal } from './literal.js';
import { InputError } from '../work/errors.js';
import { complete, Meter, type Task } from '../work/task.js';

/** The limit on the dependencies of gates on the quantifiers around them, all together. */
const MAX_DEPENDENCIES = 2 ** 25;

/** Variables that exactly the same quantifier gates bind form a group, so a large block costs no more than a small one. */
export class Scopes {
  /** By variable: its group, or 0 if no quantifier gate binds it. */
  readonly groups: Int32Array;
  /** By node: 1 if it is a quantifier or reads one. */
  readonly quantified: Uint8Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly members = new IntVector();
  /** By group: the last node that has met it. */
  private readonly metBy = [0];

  private constructor(private readonly graph: ExpressionGraph) {
    this.groups = new Int32Array(graph.nodeCount);
    this.quantified = new Uint8Array(graph.nodeCount);
    this.starts = new Int32Array(graph.nodeCount);
    this.ends = new Int32Array(graph.nodeCount);
  }

  static *of(graph: ExpressionGraph, root: Literal, meter: Meter): Task<Scopes> {
    const scopes = new Scopes(graph);
    const order = graph.postOrder([root]);
    for (const node of order) if (graph.isQuantifier(node) && meter.spend(scopes.splitGroups(node))) yield;
    for (const node of order) if (meter.spend(scopes.gather(node))) yield;
    return scopes;
  }

  /** The groups with a variable that is free in the node. */
  freeIn(node: number): Int32Array {
    return this.members.data.subarray(this.starts[node], this.ends[node]);
  }

  private splitGroups(quantifier: number): number {
    const variables = new Set(this.graph.boundBy(quantifier));
    const parts = new Map<number, number>();
    for (const variable of variables) {
      const group = this.groups[variable];
      if (!parts.has(group)) parts.set(group, this.metBy.push(0) - 1);
      this.groups[variable] = parts.get(group)!;
    }
    return 30 + 10 * variables.size;
  }

  /** Finds the node's free groups from those of its operands, and returns the ticks spent. */
  private gather(node: number): number {
    const { graph, members, metBy, starts, ends } = this;
    const start = members.length;
    let ticks = 20;
    if (this.groups[node] !== 0) members.push(this.groups[node]);
    if (graph.isQuantifier(node)) {
      this.quantified[node] = 1;
      for (const variable of graph.boundBy(node)) metBy[this.groups[variable]] = node;
    }
    let same = -1;
    for (const edge of graph.operandsOf(node)) {
      const operand = edge >> 1;
      this.quantified[node] |= this.quantified[operand];
      ticks += 1 + ends[operand] - starts[operand];
      if (same < 0 || this.countOf(operand) > this.countOf(same)) same = operand;
      for (let i = starts[operand]; i < ends[operand]; i++) {
        const group = members.data[i];
        if (metBy[group] !== node) members.push(group);
        metBy[group] = node;
      }
    }
    starts[node] = start;
    ends[node] = members.length;
    // Most gates add nothing to their widest operand, and then share its list.
    if (same >= 0 && this.countOf(same) === this.countOf(node)) {
      [starts[node], ends[node]] = [starts[same], ends[same]];
      members.length = start;
    }
    if (members.length > MAX_DEPENDENCIES) {
      throw new InputError(
        `gates depend on quantifiers more than ${MAX_DEPENDENCIES} times, which is the limit`,
      );
    }
    return ticks;
  }

  private countOf(node: number): number {
    return this.ends[node] - this.starts[node];
  }
}

/** The variables that the root reads outside every quantifier that binds them. */
export function freeVariables(graph: ExpressionGraph, root: Literal): Set<number> {
  const scopes = complete(Scopes.of(graph, root, new Meter()));
  const free = new Set<number>();
  for (const group of [0, ...scopes.freeIn(root >> 1)]) {
    const isMember = (node: number): boolean => graph.isVariable(node) && scopes.groups[node] === group;
    const isLeaf = (node: number): boolean => graph.isQuantifier(node) && graph.boundBy(node).some(isMember);
    for (const node of graph.postOrder([root], { isLeaf })) if (isMember(node)) free.add(node);
  }
  return free;
}
