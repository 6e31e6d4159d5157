/** The and/or tree of parts: what is decided, what still matters, and the evidence of the whole. */
import type { Strategy } from '../../certificates/strategy.js';
import { Circuit } from '../../formula/circuit.js';
import type { Formula } from '../../formula/formula.js';
import { type Literal, negate } from '../../formula/literal.js';
import { winner } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import type { Decision } from '../pipeline/lane.js';
import type { Path } from './crew.js';
import { copyFunctions } from './part.js';

export class Node {
  /** The first has the literal of the split, the second its negation. */
  children?: readonly [Node, Node];
  truth?: boolean;
  /** Present if the part was decided as a whole, and not through its children. */
  decision?: Decision;

  constructor(
    readonly parent?: Node,
    readonly literal: Literal = 0,
  ) {}

  get path(): Path {
    const path: Literal[] = [];
    for (let { parent, literal } = this as Node; parent; { parent, literal } = parent) path.push(literal);
    return path.reverse();
  }

  get matters(): boolean {
    for (let node = this.parent; node; node = node.parent) if (node.truth !== undefined) return false;
    return this.truth === undefined;
  }

  split(literal: Literal): readonly [Node, Node] {
    return (this.children ??= [new Node(this, literal), new Node(this, negate(literal))]);
  }
}

export class Tree {
  readonly root = new Node();

  constructor(private readonly formula: Formula) {}

  /** The node of a path, with the splits that lead to it. Nothing if the tree was split otherwise. */
  grow(path: Path): Node | undefined {
    let node: Node | undefined = this.root;
    for (const literal of path) node = node?.split(literal).find((child) => child.literal === literal);
    return node;
  }

  /** One child is enough for the player who chose between them. The opponent needs both. */
  settle(node: Node, decision: Decision): void {
    const { truth } = decision;
    Object.assign(node, { truth, decision, children: undefined });
    for (let child = node; child.parent; child = child.parent) {
      const { parent } = child;
      if (this.formula.player[child.literal >> 1] === winner(truth)) parent.children = [child, child];
      else if (parent.children!.some((other) => other.truth !== truth)) return;
      parent.truth = truth;
    }
  }

  /** The parts that matter and have not been split, shallowest first. */
  frontier(): Node[] {
    const open = [this.root];
    for (const node of open) if (node.truth === undefined) open.push(...(node.children ?? []));
    return open.filter((node) => node.truth === undefined && !node.children);
  }

  /** Once the root is decided. The loser's splits come after the first move, so any leaf has that. */
  *decision(meter: Meter): Task<Decision> {
    let leaf = this.root;
    while (!leaf.decision) leaf = leaf.children![0];
    if (leaf === this.root || !leaf.decision.strategy) return leaf.decision;
    const circuit = new Circuit(this.formula.variableCount);
    const { player } = leaf.decision.strategy;
    const strategy: Strategy = {
      player,
      circuit,
      functions: yield* this.functionsOf(this.root, circuit, meter),
    };
    return { ...leaf.decision, strategy };
  }

  private *functionsOf(node: Node, circuit: Circuit, meter: Meter): Task<Int32Array> {
    if (node.decision) return yield* copyFunctions(this.formula, node.decision.strategy!, circuit, meter);
    const [first, second] = node.children!;
    const functions = yield* this.functionsOf(first, circuit, meter);
    if (first === second) return functions;
    const others = yield* this.functionsOf(second, circuit, meter);
    // The winner's earlier variables are fixed, forced or unused here, so their first functions serve both sides.
    for (let variable = (first.literal >> 1) + 1; variable < functions.length; variable++) {
      functions[variable] = circuit.ite(first.literal, functions[variable], others[variable]);
      if (meter.spend(10)) yield;
    }
    return functions;
  }
}
