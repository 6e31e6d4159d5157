/**
 * Functions for the variables that prenexing took out of the prefix. One that only named a subformula is worth
 * that subformula. One whose quantifier went with an unused definition gets a witness by Shannon expansion.
 */
import { Circuit } from '../formula/circuit.js';
import { type ExpressionGraph, Kind } from '../formula/expression-graph.js';
import type { Formula, Vanished } from '../formula/formula.js';
import { FALSE, type Literal, positive, TRUE } from '../formula/literal.js';
import { Substitution } from '../formula/substitution.js';
import { type Meter, sweep, type Task } from '../work/task.js';
import type { Strategy } from './strategy.js';

/** Expanding quantifiers may visit so many operands. A variable whose definition needs more has no function. */
const MOST_WORK = 2 ** 22;
const UNKNOWN = -1;

export interface AddedFunctions {
  /** The strategy's gates under their old numbers, and then more. */
  readonly circuit: Circuit;
  readonly outputs: readonly { readonly name: string; readonly edge: Literal }[];
}

/** The functions of the winner's vanished variables, over the loser's variables. */
export function* vanishedFunctions(formula: Formula, strategy: Strategy, meter: Meter): Task<AddedFunctions> {
  const vanished = formula.circuit?.vanished;
  if (!vanished) return { circuit: strategy.circuit, outputs: [] };
  const { graph, variables, inputs } = vanished;
  const definitions = new Definitions(vanished);
  yield* sweep(definitions.order.length, meter, (index) => definitions.visit(definitions.order[index]));

  const circuit = Circuit.fromData(strategy.circuit.toData());
  const edges = new Map<number, Literal>();
  let isKnown = true;
  const substitute = (): Substitution =>
    new Substitution(definitions.circuit, circuit, (input) => {
      const node = definitions.inputNodes[input - 1];
      const variable = inputs[node];
      if (variable !== 0)
        return formula.player[variable] === strategy.player
          ? strategy.functions[variable]
          : positive(variable);
      isKnown &&= edges.has(node);
      return edges.get(node) ?? FALSE;
    });
  let substitution = substitute();
  // Witnesses read only the variables before them, but a definition may read any of its own quantifier.
  const witnessed = variables.filter(({ node }) => graph.isVariable(node));
  for (const { node } of [...witnessed, ...variables.filter(({ node }) => !graph.isVariable(node))]) {
    const definition = definitions.of(node);
    if (definition === UNKNOWN) continue;
    const before = substitution.work;
    const edge = substitution.apply(definition);
    if (meter.spend(30 + 5 * (substitution.work - before))) yield;
    if (isKnown) edges.set(node, edge);
    else [isKnown, substitution] = [true, substitute()];
  }
  const owned = variables.filter(({ node, players }) => (players >> strategy.player) & 1 && edges.has(node));
  return { circuit, outputs: owned.map(({ name, node }) => ({ name, edge: edges.get(node)! })) };
}

/** Every gate has two operands, as in AIGER, so that a checker finds the very gates that were written. */
class Definitions {
  readonly order: Int32Array;
  /** The variable of the graph for each input of the circuit. */
  readonly inputNodes: number[];
  readonly circuit: Circuit;
  private readonly graph: ExpressionGraph;
  private readonly images: Int32Array;
  private readonly witnesses = new Map<number, Literal>();
  private work = 0;

  constructor({ graph, variables }: Vanished) {
    this.graph = graph;
    const roots = variables.map(({ node, binder }) => positive(graph.isVariable(node) ? binder : node));
    this.order = graph.postOrder(roots);
    this.inputNodes = Array.from(this.order).filter((node) => graph.isVariable(node));
    this.circuit = new Circuit(this.inputNodes.length);
    this.images = new Int32Array(graph.nodeCount).fill(UNKNOWN);
    this.inputNodes.forEach((node, index) => (this.images[node] = positive(index + 1)));
  }

  of(node: number): Literal {
    return this.graph.isVariable(node) ? (this.witnesses.get(node) ?? UNKNOWN) : this.images[node];
  }

  /** Takes a node whose operands are done, and returns the ticks spent. */
  visit(node: number): number {
    const { graph, circuit, images, work } = this;
    const kind = graph.kindOf(node);
    const operands = graph.operandsOf(node);
    if (kind === Kind.variable || operands.some((edge) => images[edge >> 1] === UNKNOWN)) return 10;
    const edges = operands.map((edge) => images[edge >> 1] ^ (edge & 1));
    if (kind === Kind.and) images[node] = edges.reduce((all, edge) => circuit.and(all, edge), TRUE);
    else if (kind === Kind.or) images[node] = edges.reduce((any, edge) => circuit.or(any, edge), FALSE);
    else if (kind === Kind.xor) images[node] = edges.reduce((sum, edge) => circuit.xor(sum, edge), FALSE);
    else if (kind === Kind.ite) images[node] = circuit.ite(edges[0], edges[1], edges[2]);
    else images[node] = this.expanded(graph.boundBy(node), edges[0], kind);
    return 30 + 20 * edges.length + 5 * (this.work - work);
  }

  /** `sign` is 1 for `forall`, whose player wants the body false. */
  private expanded(variables: number[], body: Literal, sign: number): Literal {
    let wanted = body ^ sign;
    for (const variable of variables.reverse()) {
      if (this.images[variable] === UNKNOWN) {
        this.witnesses.set(variable, FALSE);
        continue;
      }
      if (this.work > MOST_WORK) return UNKNOWN;
      const [low, high] = [FALSE, TRUE].map((value) => this.cofactor(wanted, this.images[variable], value));
      this.witnesses.set(variable, high);
      wanted = this.circuit.or(low, high);
    }
    return wanted ^ sign;
  }

  private cofactor(edge: Literal, input: Literal, value: Literal): Literal {
    const { circuit } = this;
    const copy = new Substitution(circuit, circuit, (read) => (read === input >> 1 ? value : positive(read)));
    const result = copy.apply(edge);
    this.work += copy.work + (circuit.nodeCount >> 6);
    return result;
  }
}
