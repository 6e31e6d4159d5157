/** Keeps track of the variables that prenexing takes out of the prefix, so that a certificate can speak of them. */
import { type ExpressionGraph, Kind, type QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Vanished, VanishedVariable } from '../formula/formula.js';
import { NameSpace } from '../formula/names.js';
import { EXISTS } from '../formula/prefix.js';
import { type Meter, sweep, type Task } from '../work/task.js';
import type { Rewritten } from './rewriter.js';

/** A set of polarities has bit 0 for an even number of negations. So an `exists` has its players' bits there. */
const BOTH = 3;
const turned = (polarities: number): number => ((polarities << 1) | (polarities >> 1)) & BOTH;

/** The variables of a cleansed circuit's quantifier gates, outermost first. */
export function* innerVariables(
  { graph, output }: QuantifiedCircuit,
  meter: Meter,
): Task<VanishedVariable[]> {
  const found: VanishedVariable[] = [];
  const order = graph.postOrder([output]).reverse();
  const polarities = new Uint8Array(graph.nodeCount);
  polarities[output >> 1] = 1 << (output & 1);
  yield* sweep(order.length, meter, (index) => {
    const binder = order[index];
    const kind = graph.kindOf(binder);
    const own = polarities[binder];
    const operands = graph.operandsOf(binder);
    operands.forEach((edge, place) => {
      const isExact = kind === Kind.xor || (kind === Kind.ite && place === 0);
      polarities[edge >> 1] |= isExact ? BOTH : edge & 1 ? turned(own) : own;
    });
    const players = kind === EXISTS ? own : turned(own);
    for (const node of graph.boundBy(binder)) found.push({ name: graph.names[node]!, node, binder, players });
    return 10 + 2 * operands.length;
  });
  return found;
}

/** Those of the inner variables of `graph` that its prenex form lacks, if there are any. */
export function vanishedFrom(
  graph: ExpressionGraph,
  inner: readonly VanishedVariable[],
  flat: Rewritten,
): Vanished | undefined {
  const missing = inner.filter(({ node }) => flat.firstCopies[node] === 0);
  if (missing.length === 0) return undefined;
  const space = new NameSpace();
  const places = new Int32Array(flat.graph.nodeCount);
  let place = 0;
  for (const node of flat.prefix.flatMap(({ variables }) => variables)) {
    places[node] = ++place;
    space.claim(flat.graph.names[node]!);
  }
  return {
    graph,
    variables: missing.map((variable) => ({ ...variable, name: space.claim(variable.name) })),
    inputs: flat.firstCopies.map((copy) => places[copy]),
  };
}
