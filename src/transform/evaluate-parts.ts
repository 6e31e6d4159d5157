/**
 * Model checking part by part, after Saffidine and Herzig, "Polynomial prenexing of QBFs with non-monotone
 * boolean operators" (2025). Once the free variables have values, each outermost quantified subformula is
 * closed. It is prenexed and solved alone, and the connectives above the parts are evaluated on the answers.
 */
import { ExpressionGraph, mergedPrefix, type QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Formula } from '../formula/formula.js';
import { FALSE, type Literal, positive, TRUE } from '../formula/literal.js';
import { OptionError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { cleanse } from './cleanse.js';
import { lower } from './lower.js';
import { toFormula } from './to-formula.js';

/**
 * `values` fixes free variables or those of the prefix, by name. If it leaves any of them open, the whole
 * formula is one part.
 */
export function* evaluateByParts(
  circuit: QuantifiedCircuit,
  values: Readonly<Record<string, boolean>>,
  solvePart: (part: Formula) => Task<boolean>,
  meter: Meter,
): Task<boolean> {
  const { graph, prefix, output } = yield* cleanse(circuit, meter);
  const outer = new Map(
    prefix.flatMap(({ variables }) => variables.map((node) => [graph.names[node], node])),
  );
  const known = new Map<number, Literal>();
  for (const [name, value] of Object.entries(values)) {
    if (!outer.has(name)) throw new OptionError(`${name} is neither free nor in the prefix`);
    known.set(outer.get(name)!, value ? TRUE : FALSE);
  }
  function* solve(part: QuantifiedCircuit): Task<boolean> {
    return yield* solvePart(
      yield* toFormula(yield* extract(part, known, meter), { prenex: 'linear' }, meter),
    );
  }
  if (known.size < outer.size) return yield* solve({ graph, prefix, output });

  for (const node of graph.postOrder([output], { isLeaf: (gate) => graph.isQuantifier(gate) })) {
    if (!graph.isQuantifier(node)) continue;
    known.set(node, (yield* solve({ graph, prefix: [], output: positive(node) })) ? TRUE : FALSE);
  }
  const skeleton = yield* extract({ graph, prefix: [], output }, known, meter);
  return (yield* lower(skeleton, meter)).output === TRUE;
}

/** A copy of just what the output reads, with constants for the known nodes. */
function* extract(
  { graph, prefix, output }: QuantifiedCircuit,
  known: ReadonlyMap<number, Literal>,
  meter: Meter,
): Task<QuantifiedCircuit> {
  const copy = new ExpressionGraph();
  const images = new Map<number, Literal>();
  const imageOf = (edge: Literal): Literal => {
    const node = edge >> 1;
    if (!images.has(node)) images.set(node, known.get(node) ?? positive(copy.variable(graph.names[node])));
    return images.get(node)! ^ (edge & 1);
  };
  for (const node of graph.postOrder([output], { isLeaf: (gate) => known.has(gate) })) {
    if (graph.isVariable(node) || known.has(node)) continue;
    const edges = [...graph.operandsOf(node), ...graph.boundBy(node).map(positive)].map(imageOf);
    images.set(node, copy.gate(graph.kindOf(node), edges, graph.names[node]));
    if (meter.spend(50 + 10 * edges.length)) yield;
  }
  const open = prefix.map(({ player, variables }) => ({
    player,
    variables: variables.filter((node) => !known.has(node)).map((node) => imageOf(positive(node)) >> 1),
  }));
  return { graph: copy, prefix: mergedPrefix(open), output: imageOf(output) };
}
