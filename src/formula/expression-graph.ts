/** Formulas as people write them: named variables, several connectives, and quantifiers anywhere. */
import { grown, IntVector } from '../collections/int-vector.js';
import { pastLimit } from '../work/errors.js';
import type { Domain } from './domain.js';
import { type Literal, negate, positive, TRUE } from './literal.js';
import { EXISTS, FORALL, type Player } from './prefix.js';

export const MAX_NODES = 2 ** 23;
/** The operands of one gate in a file. More than this must repeat each other. */
export const MAX_WIDTH = 2 * MAX_NODES;

/** A quantifier's kind is its player. */
export const Kind = { exists: EXISTS, forall: FORALL, variable: 2, and: 3, or: 4, xor: 5, ite: 6 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/** One quantifier of a prefix, over nodes of a graph. */
export interface Binding {
  readonly player: Player;
  readonly variables: readonly number[];
  /** Declared as free, rather than quantified. Such bindings come first. */
  readonly isFree?: boolean;
}

/** A variable that neither the prefix nor a quantifier above it binds is existential and outermost. */
export interface QuantifiedCircuit {
  readonly graph: ExpressionGraph;
  readonly prefix: readonly Binding[];
  readonly output: Literal;
  /** By name: the integers and enumerations whose bits are among the variables. */
  readonly domains?: ReadonlyMap<string, Domain>;
  /** The names that `let` has given to edges. */
  readonly definitions?: ReadonlyMap<Literal, string>;
  /** Where the prefix comes with domains and conditions: the output is the body under these guards. */
  readonly rules?: { readonly guards: readonly Guard[]; readonly body: Literal };
}

/** What a player must make true, or lose. */
export interface Guard {
  readonly player: Player;
  readonly condition: Literal;
}

export interface Traversal {
  /** Tells the nodes whose operands are not to be visited. */
  readonly isLeaf?: (node: number) => boolean;
  readonly onCycle?: (gate: number, operand: number) => never;
}

/**
 * Edges are literals over nodes, and node 0 is the constant false, an empty `or`. Nothing is simplified
 * or merged. A variable belongs to the nearest quantifier above it, so one shared gate may mean different
 * things in different places. A node starts as a variable and may be defined later, in any order.
 */
export class ExpressionGraph {
  /** By node. Variables have names, and gates may. */
  readonly names: (string | undefined)[] = [];
  private readonly kinds = new IntVector();
  private readonly starts = new IntVector();
  private readonly ends = new IntVector();
  private readonly edges = new IntVector();
  /** By node: `epoch` while the running traversal is below it, and one more once it is done. */
  private stamps = new Int32Array(0);
  private epoch = 0;

  constructor() {
    this.gate(Kind.or, []);
  }

  get nodeCount(): number {
    return this.kinds.length;
  }

  /** Nodes and edges together. */
  get size(): number {
    return this.nodeCount + this.edges.length;
  }

  kindOf(node: number): Kind {
    return this.kinds.data[node] as Kind;
  }

  isVariable(node: number): boolean {
    return this.kinds.data[node] === Kind.variable;
  }

  isQuantifier(node: number): boolean {
    return this.kinds.data[node] < Kind.variable;
  }

  /** Two for `xor`; condition, then and else for `ite`; the body alone for a quantifier. */
  operandsOf(node: number): Int32Array {
    return this.edges.data.subarray(this.starts.data[node], this.operandsEnd(node));
  }

  /** The variables that a quantifier binds. */
  boundBy(node: number): number[] {
    return Array.from(this.edges.data.subarray(this.operandsEnd(node), this.ends.data[node]), (e) => e >> 1);
  }

  /** A new node. */
  variable(name?: string): number {
    if (this.nodeCount === MAX_NODES) throw pastLimit(MAX_NODES, 'gates and variables');
    this.kinds.push(Kind.variable);
    this.starts.push(0);
    this.ends.push(0);
    return this.names.push(name) - 1;
  }

  /** Makes the node a gate, whatever it was. A quantifier takes its body, then the edges to its variables. */
  define(node: number, kind: Kind, edges: ArrayLike<Literal>): void {
    this.kinds.data[node] = kind;
    this.starts.data[node] = this.edges.length;
    this.edges.pushAll(edges);
    this.ends.data[node] = this.edges.length;
  }

  gate(kind: Kind, edges: ArrayLike<Literal>, name?: string): Literal {
    const node = this.variable(name);
    this.define(node, kind, edges);
    return positive(node);
  }

  quantify(player: Player, variables: readonly number[], body: Literal, name?: string): Literal {
    return this.gate(player, [body, ...variables.map(positive)], name);
  }

  implies(a: Literal, b: Literal): Literal {
    return this.gate(Kind.or, [negate(a), b]);
  }

  iff(a: Literal, b: Literal): Literal {
    return negate(this.gate(Kind.xor, [a, b]));
  }

  /** The nodes that the roots read, each after its operands. */
  postOrder(roots: Iterable<Literal>, { isLeaf, onCycle }: Traversal = {}): Int32Array {
    const stamps = (this.stamps = grown(this.stamps, this.nodeCount));
    const open = (this.epoch += 2);
    const order = new IntVector();
    const pending = new IntVector();
    for (const root of roots) {
      pending.push(root >> 1);
      while (pending.length > 0) {
        const node = pending.pop();
        if (node < 0) {
          stamps[~node] = open + 1;
          order.push(~node);
        } else if (stamps[node] < open) {
          stamps[node] = open;
          pending.push(~node);
          if (isLeaf?.(node)) continue;
          for (let i = this.operandsEnd(node) - 1; i >= this.starts.data[node]; i--) {
            const operand = this.edges.data[i] >> 1;
            if (stamps[operand] === open) onCycle?.(node, operand);
            else if (stamps[operand] < open) pending.push(operand);
          }
        }
      }
    }
    return order.view();
  }

  /** By node: how often the given nodes have it as an operand. */
  countUses(nodes: Int32Array): Int32Array {
    const uses = new Int32Array(this.nodeCount);
    for (const node of nodes) {
      for (let i = this.starts.data[node]; i < this.operandsEnd(node); i++) uses[this.edges.data[i] >> 1]++;
    }
    return uses;
  }

  private operandsEnd(node: number): number {
    return this.isQuantifier(node) ? this.starts.data[node] + 1 : this.ends.data[node];
  }
}

/** The body in a game where the first guard that fails, outermost first, loses it for its player. */
export function guarded(graph: ExpressionGraph, guards: readonly Guard[], body: Literal): Literal {
  return guards.reduceRight((inner, { player, condition }) => {
    if (condition === TRUE) return inner;
    return player === EXISTS ? graph.gate(Kind.and, [condition, inner]) : graph.implies(condition, inner);
  }, body);
}

/** The same prefix with no empty block, and with neighbours of one player merged. */
export function mergedPrefix(prefix: Iterable<Binding>): Binding[] {
  const blocks: { player: Player; variables: number[] }[] = [];
  for (const { player, variables } of prefix) {
    if (variables.length > 0 && blocks.at(-1)?.player !== player) blocks.push({ player, variables: [] });
    for (const variable of variables) blocks[blocks.length - 1].variables.push(variable);
  }
  return blocks;
}
