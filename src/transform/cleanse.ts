import { type Binding, mergedPrefix, type QuantifiedCircuit } from '../formula/expression-graph.js';
import { isNegative, type Literal } from '../formula/literal.js';
import { EXISTS, type Player } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';
import { copyOf, EXACT, Rewriter, type Visit } from './rewriter.js';

/** A rewriting may multiply a circuit's size by so much, and add so much. */
const MOST_GROWTH = 16;
const SPARE_SIZE = 2 ** 21;

export interface CleansedCircuit extends QuantifiedCircuit {
  /** How many variables were free. They are the first of the prefix. */
  readonly freeCount: number;
}

/**
 * The same formula with its leading quantifiers and its free variables in the prefix, and with a variable
 * of its own for every binding. If quantifier gates remain, the result has a new graph.
 */
export function* cleanse(circuit: QuantifiedCircuit, meter: Meter): Task<CleansedCircuit> {
  const { graph } = circuit;
  const prefix: Binding[] = [...circuit.prefix];
  const bound = new Uint8Array(graph.nodeCount);
  for (const { variables } of prefix) for (const variable of variables) bound[variable] = 1;
  let { output } = circuit;
  while (!isNegative(output) && graph.isQuantifier(output >> 1)) {
    const variables = [...new Set(graph.boundBy(output >> 1))];
    if (variables.some((variable) => bound[variable])) break;
    for (const variable of variables) bound[variable] = 1;
    prefix.push({ player: graph.kindOf(output >> 1) as Player, variables });
    output = graph.operandsOf(output >> 1)[0];
    if (meter.spend(50 + 10 * variables.length)) yield;
  }
  const order = graph.postOrder([output]);
  if (meter.spend(5 * order.length)) yield;
  const counted = (closed: QuantifiedCircuit): CleansedCircuit => ({
    ...closed,
    freeCount: sizeOf(closed.prefix) - sizeOf(prefix.filter(({ isFree }) => !isFree)),
  });
  if (order.some((node) => graph.isQuantifier(node))) {
    return counted(yield* new Renaming({ graph, prefix, output }, meter).run(sizeLimit(circuit)));
  }
  const free = Array.from(order.filter((node) => graph.isVariable(node) && !bound[node]).sort());
  return counted({ graph, prefix: mergedPrefix([{ player: EXISTS, variables: free }, ...prefix]), output });
}

function sizeOf(prefix: readonly Binding[]): number {
  return prefix.reduce((sum, { variables }) => sum + variables.length, 0);
}

/** How large a rewriting may make a circuit, in nodes and edges. */
export function sizeLimit({ graph }: QuantifiedCircuit): number {
  return SPARE_SIZE + MOST_GROWTH * graph.size;
}

export function isPrenex({ graph, output }: QuantifiedCircuit): boolean {
  return !graph.postOrder([output]).some((node) => graph.isQuantifier(node));
}

class Renaming extends Rewriter {
  protected *root(output: Literal): Visit {
    return yield copyOf(output, EXACT);
  }

  protected *quantifier(node: number): Visit {
    const { source } = this;
    const variables = this.freshVariables(node);
    const body = yield* this.body(node, EXACT, variables, 0);
    return this.target.quantify(source.kindOf(node) as Player, variables, body, source.names[node]);
  }
}
