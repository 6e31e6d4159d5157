/**
 * A formula as a tree of scopes over one circuit, with the moves made so far. Gates are layered: the operands
 * that outer scopes decide are gathered in one sub-gate. So the part of a clause that lies outside a scope is
 * a single node, shared by all clauses that agree there, and it is all that the scope needs to know of it.
 */
import { grown, IntVector } from '../../../collections/int-vector.js';
import { Circuit } from '../../../formula/circuit.js';
import { type Literal, literalOf, TRUE, type Variable } from '../../../formula/literal.js';
import { FORALL, type Player } from '../../../formula/prefix.js';
import type { Meter } from '../../../work/task.js';

/** A block of variables. A universal scope has one child; an existential one must win in all of its children. */
export class Scope {
  readonly inputs: Variable[] = [];
  readonly children: Scope[] = [];
  /** What an existential scope must make true. They read only this scope and those above it. */
  readonly constraints: Literal[] = [];
  /** The most universal scopes on a path from here down, this one included. See `ScopeTree.measureHeights`. */
  height = 0;

  constructor(
    readonly index: number,
    readonly player: Player,
    readonly parent: Scope | undefined,
  ) {}
}

export class ScopeTree {
  readonly circuit: Circuit;
  /** Parents come before their children. */
  readonly scopes: Scope[] = [];
  /** By node: the index of the innermost scope that it reads; -1 for the constant. */
  scopeOf: Int32Array;
  /** By node: 0 or 1. An input keeps the value of its scope's latest move. */
  values: Uint8Array;

  /** By gate: its value is current if this equals its scope's entry in `moveCounts`. */
  private evaluatedAt: Float64Array;
  private moveCounts = new Float64Array(0);
  private readonly pending = new IntVector();
  private readonly layer = new IntVector();

  constructor(
    inputCount: number,
    readonly meter: Meter,
  ) {
    this.circuit = new Circuit(inputCount);
    this.scopeOf = new Int32Array(inputCount + 1).fill(-1);
    this.values = new Uint8Array(inputCount + 1);
    this.evaluatedAt = new Float64Array(inputCount + 1);
  }

  addScope(player: Player, parent: Scope | undefined): Scope {
    const scope = new Scope(this.scopes.length, player, parent);
    this.scopes.push(scope);
    parent?.children.push(scope);
    this.moveCounts = grown(this.moveCounts, this.scopes.length);
    return scope;
  }

  addInput(scope: Scope, input: Variable): void {
    scope.inputs.push(input);
    this.scopeOf[input] = scope.index;
  }

  measureHeights(): void {
    for (const scope of this.scopes.toReversed()) {
      const below = scope.children.reduce((most, child) => Math.max(most, child.height), 0);
      scope.height = below + (scope.player === FORALL ? 1 : 0);
    }
  }

  /** Makes the edge a constraint of the first existential scope that sees all of it, `outermost` or below. */
  require(edge: Literal, outermost: Scope): void {
    if (edge === TRUE) return;
    const scope = this.scopes[Math.max(outermost.index, this.scopeOf[edge >> 1])];
    (scope.player === FORALL ? scope.children[0] : scope).constraints.push(edge);
  }

  /** The layered conjunction of edges whose scopes lie on one path. Reorders the list. */
  and(edges: Literal[]): Literal {
    if (edges.length < 2) return edges.length === 0 ? TRUE : edges[0];
    const { layer, scopeOf } = this;
    const scopeAt = (index: number): number => scopeOf[edges[index] >> 1];
    if (edges.some((_, index) => index > 0 && scopeAt(index - 1) > scopeAt(index)))
      edges.sort((a, b) => scopeOf[a >> 1] - scopeOf[b >> 1]);
    this.meter.ticks += 10 + 5 * edges.length;
    let outer = TRUE;
    for (let start = 0, end = 0; start < edges.length; start = end) {
      layer.clear();
      layer.push(outer);
      while (end < edges.length && scopeAt(end) === scopeAt(start)) layer.push(edges[end++]);
      outer = this.addGate(layer.view(), scopeAt(start));
    }
    return outer;
  }

  or(edges: ArrayLike<Literal>): Literal {
    const negated: Literal[] = [];
    for (let i = 0; i < edges.length; i++) negated.push(edges[i] ^ 1);
    return this.and(negated) ^ 1;
  }

  /** To be called once the scope's inputs have their new `values`. */
  commitMove(scope: Scope): void {
    this.moveCounts[scope.index]++;
  }

  moveOf({ inputs }: Scope): Literal[] {
    return inputs.map((input) => literalOf(input, this.values[input] === 1));
  }

  /** The node's value, 0 or 1. Every scope that it reads must have moved, from the outside in. */
  evaluate(root: number): number {
    if (this.isCurrent(root)) return this.values[root];
    const { pending, values } = this;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    let node = root;
    let at = starts[node];
    let ticks = 0;
    for (;;) {
      const end = starts[node + 1];
      for (; at < end && this.isCurrent(operands[at] >> 1); at++, ticks++)
        if (values[operands[at] >> 1] === (operands[at] & 1)) break;
      if (at < end && !this.isCurrent(operands[at] >> 1)) {
        pending.push(node);
        pending.push(at);
        node = operands[at] >> 1;
        at = starts[node];
        continue;
      }
      values[node] = at === end ? 1 : 0;
      this.evaluatedAt[node] = this.moveCounts[this.scopeOf[node]];
      ticks += 2;
      if (pending.length === 0) break;
      at = pending.pop();
      node = pending.pop();
    }
    this.meter.ticks += ticks;
    return values[root];
  }

  private isCurrent(node: number): boolean {
    return node <= this.circuit.inputCount || this.evaluatedAt[node] === this.moveCounts[this.scopeOf[node]];
  }

  private addGate(operands: Int32Array, scopeIndex: number): Literal {
    const node = this.circuit.nodeCount;
    const edge = this.circuit.andAll(operands);
    if (edge >> 1 !== node) return edge;
    this.scopeOf = grown(this.scopeOf, node + 1);
    this.values = grown(this.values, node + 1);
    this.evaluatedAt = grown(this.evaluatedAt, node + 1);
    this.scopeOf[node] = scopeIndex;
    return edge;
  }
}
