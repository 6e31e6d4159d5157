/** The walk that renaming and all prenexing methods share. They differ in what they make of a quantifier. */
import {
  type Binding,
  ExpressionGraph,
  Kind,
  mergedPrefix,
  type QuantifiedCircuit,
} from '../formula/expression-graph.js';
import { type Literal, positive } from '../formula/literal.js';
import { NameSpace } from '../formula/names.js';
import { EXISTS, type Player } from '../formula/prefix.js';
import { Scopes } from '../formula/scopes.js';
import { InputError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';

/** Whether a subformula lies under an even or an odd number of negations, or must be copied exactly. */
export const [EVEN, ODD, EXACT] = [0, 1, 2];

/** Copies one gate. It gets the copy of an operand by `yield copyOf(edge, polarity)`, so nothing recurses. */
export type Visit = Generator<number, Literal, Literal>;

export function copyOf(edge: Literal, polarity: number): number {
  return 4 * edge + polarity;
}

export class TooLarge extends InputError {}

export interface Rewritten extends QuantifiedCircuit {
  /** By variable of the source: its first copy, or 0 if it has none. */
  readonly firstCopies: Int32Array;
}

/** One visit to the body of a quantifier. */
interface Scope {
  readonly depth: number;
  readonly level: number;
  /** By node and polarity: the copies that depend on this scope and on none inside it. */
  readonly copies: Map<number, Literal>;
}

/** The new prefix is built by levels: the even ones are existential, the odd ones universal. */
export abstract class Rewriter {
  protected readonly source: ExpressionGraph;
  protected readonly target = new ExpressionGraph();
  private readonly levels: number[][] = [];
  private scopes!: Scopes;
  private outermost!: Scope;
  private depth = 0;
  /** By group of variables: the scope that binds it now. */
  private readonly binders = new Map<number, Scope>();
  /** By variable: its copy in the current scope, or 0. */
  private readonly images: Int32Array;
  private readonly firstCopies: Int32Array;
  /** The copies of the prefix and of the free variables, which keep their names. */
  private readonly globals: number[] = [];

  constructor(
    private readonly circuit: QuantifiedCircuit,
    private readonly meter: Meter,
  ) {
    this.source = circuit.graph;
    this.images = new Int32Array(this.source.nodeCount);
    this.firstCopies = new Int32Array(this.source.nodeCount);
  }

  /** The closed result. Throws `TooLarge` once that has `maxSize` nodes and edges. */
  *run(maxSize: number): Task<Rewritten> {
    const { circuit, meter } = this;
    this.scopes = yield* Scopes.of(this.source, circuit.output, meter);
    let level = 0;
    const bound: Binding[] = [];
    for (const { player, variables } of mergedPrefix(circuit.prefix)) {
      level = levelFor(player, level);
      bound.push({ player, variables: variables.map((variable) => this.copyGlobal(variable)) });
      if (meter.spend(10 * variables.length)) yield;
    }
    const boundCount = this.globals.length;
    this.outermost = { depth: 0, level, copies: new Map() };
    const output = yield* this.walk(this.root(circuit.output), maxSize);
    const prefix = mergedPrefix([
      { player: EXISTS, variables: this.globals.slice(boundCount) },
      ...bound,
      ...Array.from(this.levels, (variables = [], index) => ({ player: (index & 1) as Player, variables })),
    ]);
    yield* this.nameApart();
    return { graph: this.target, prefix, output, firstCopies: this.firstCopies };
  }

  protected abstract root(output: Literal): Visit;

  protected abstract quantifier(node: number, polarity: number): Visit;

  /** Copies a gate other than a quantifier. The operands of `xor` and `ite` are asked for exactly. */
  protected *connective(node: number, polarity: number): Visit {
    const kind = this.source.kindOf(node);
    const inner = kind === Kind.and || kind === Kind.or ? polarity : EXACT;
    const operands = Array.from(this.source.operandsOf(node));
    for (let i = 0; i < operands.length; i++) operands[i] = yield copyOf(operands[i], inner);
    return this.target.gate(kind, operands, this.source.names[node]);
  }

  /** Copies the body of a quantifier, with the given variables, bound at `level`, in place of its own. */
  protected *body(node: number, polarity: number, copies: readonly number[], level: number): Visit {
    const { images, binders } = this;
    const variables = this.source.boundBy(node);
    const groups = variables.map((variable) => this.scopes.groups[variable]);
    const shadowedImages = variables.map((variable) => images[variable]);
    const shadowedScopes = groups.map((group) => binders.get(group) ?? this.outermost);
    const scope = { depth: ++this.depth, level, copies: new Map() };
    variables.forEach((variable, index) => (images[variable] = copies[index]));
    variables.forEach((variable, index) => (this.firstCopies[variable] ||= copies[index]));
    for (const group of groups) binders.set(group, scope);
    const copy = yield copyOf(this.source.operandsOf(node)[0], polarity);
    variables.forEach((variable, index) => (images[variable] = shadowedImages[index]));
    groups.forEach((group, index) => binders.set(group, shadowedScopes[index]));
    this.depth--;
    return copy;
  }

  /** New variables for those of a quantifier. With a level, they join the prefix. */
  protected freshVariables(node: number, level?: number): number[] {
    return this.source
      .boundBy(node)
      .map((variable) => this.freshVariable(this.source.names[variable]!, level));
  }

  protected freshVariable(name: string, level?: number): number {
    const variable = this.target.variable(name);
    if (level !== undefined) (this.levels[level] ??= []).push(variable);
    return variable;
  }

  /** The level by which the prefix and all that the node reads from outside are bound. */
  protected levelOf(node: number): number {
    let { level } = this.outermost;
    for (const group of this.scopes.freeIn(node))
      level = Math.max(level, this.binders.get(group)?.level ?? 0);
    return level;
  }

  private *walk(root: Visit, maxSize: number): Task<Literal> {
    const { source, meter } = this;
    const stack = [{ visit: root, home: this.outermost, key: -1, sign: 0 }];
    let answer = 0;
    while (stack.length > 0) {
      if (meter.spend(30)) yield;
      if (this.target.size > maxSize) {
        throw new TooLarge(
          `copying quantified gates takes more than ${maxSize} nodes and edges, which is the limit`,
        );
      }
      const top = stack[stack.length - 1];
      const { done, value } = top.visit.next(answer);
      if (done) {
        top.home.copies.set(top.key, value);
        answer = value ^ top.sign;
        stack.pop();
        continue;
      }
      const node = value >> 3;
      const sign = (value >> 2) & 1;
      if (source.isVariable(node)) {
        answer = positive(this.images[node] || this.copyGlobal(node)) ^ sign;
        continue;
      }
      const polarity = this.scopes.quantified[node] && (value & 3) !== EXACT ? (value & 3) ^ sign : EXACT;
      const key = copyOf(node, polarity);
      const home = this.homeOf(node);
      const known = home.copies.get(key);
      if (known !== undefined) answer = known ^ sign;
      else {
        const visit = source.isQuantifier(node)
          ? this.quantifier(node, polarity)
          : this.connective(node, polarity);
        stack.push({ visit, home, key, sign });
      }
    }
    return answer;
  }

  /** The innermost scope that binds a free variable of the node. Within it, the node has one meaning. */
  private homeOf(node: number): Scope {
    let home = this.outermost;
    for (const group of this.scopes.freeIn(node)) {
      const scope = this.binders.get(group);
      if (scope && scope.depth > home.depth) home = scope;
      this.meter.ticks += 2;
    }
    return home;
  }

  private copyGlobal(variable: number): number {
    const copy = (this.images[variable] = this.target.variable(this.source.names[variable]));
    this.firstCopies[variable] = copy;
    this.globals.push(copy);
    return copy;
  }

  private *nameApart(): Task<void> {
    const { target } = this;
    const space = new NameSpace();
    const named = new Uint8Array(target.nodeCount);
    for (const nodes of [this.globals, target.names.keys()]) {
      for (const node of nodes) {
        if (named[node] || !target.isVariable(node)) continue;
        named[node] = 1;
        target.names[node] = space.claim(target.names[node]!);
        if (this.meter.spend(30)) yield;
      }
    }
  }
}

/** The first level of this player from `least` on. */
export function levelFor(player: Player, least: number): number {
  return least + ((least ^ player) & 1);
}
