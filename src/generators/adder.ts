/**
 * The adders of Da Mota, "Equivalences et forme prénexe pour les formules booléennes quantifiées" (2009):
 * for all inputs and outputs, a ripple-carry circuit allows just what its specification allows.
 */
import { qcirLines } from '../formats/qcir-writer.js';
import { ExpressionGraph, Kind } from '../formula/expression-graph.js';
import { type Literal, positive } from '../formula/literal.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import { flag, integer } from '../work/options.js';
import type { Task } from '../work/task.js';
import { defineGenerator, range } from './generator.js';

/** The wires of one position. */
interface Stage {
  readonly index: number;
  readonly a: Literal;
  readonly b: Literal;
  readonly sum: Literal;
  readonly carryIn: Literal;
  readonly carryOut: Literal;
}

export const adder = defineGenerator({
  name: 'adder',
  summary: 'true; a ripple-carry adder meets its specification, in non-prenex QCIR',
  parameters: {
    bits: integer('bits', 4, [1, 50_000], 'width of the adder'),
    faulty: flag('faulty', false, 'put an OR gate for an AND gate in the last stage, which makes it false'),
  },
  *generate({ bits, faulty }, { meter }) {
    const graph = new ExpressionGraph();
    const word = (name: string, count = bits): number[] => range(count).map((i) => graph.variable(name + i));
    const [carryIn, carryOut] = [graph.variable('cin'), graph.variable('cout')];
    const [a, b, sum] = [word('a'), word('b'), word('s')];
    function* rippling(carryName: string, describe: (stage: Stage) => Literal): Task<Literal> {
      const carries = word(carryName, bits + 1);
      const conjuncts = [
        graph.iff(positive(carryIn), positive(carries[0])),
        graph.iff(positive(carryOut), positive(carries[bits])),
      ];
      for (let index = 0; index < bits; index++) {
        const wires = [a[index], b[index], sum[index], carries[index], carries[index + 1]].map(positive);
        conjuncts.push(
          describe({ index, a: wires[0], b: wires[1], sum: wires[2], carryIn: wires[3], carryOut: wires[4] }),
        );
        if (meter.spend(300)) yield;
      }
      return graph.quantify(EXISTS, carries, graph.gate(Kind.and, conjuncts));
    }
    const circuit = yield* rippling('c', (stage) =>
      fullAdder(graph, stage, faulty && stage.index === bits - 1),
    );
    const specification = yield* rippling('d', (stage) => specified(graph, stage));
    const prefix = [{ player: FORALL, variables: [carryIn, carryOut, ...a, ...b, ...sum] }] as const;
    return { answer: !faulty, qcir: qcirLines({ graph, prefix, output: graph.iff(circuit, specification) }) };
  },
});

function fullAdder(
  graph: ExpressionGraph,
  { index, a, b, sum, carryIn, carryOut }: Stage,
  faulty: boolean,
): Literal {
  const wires = ['half', 'generate', 'propagate'].map((name) => graph.variable(name + index));
  const [half, generated, propagated] = wires.map(positive);
  const equations = [
    graph.iff(half, graph.gate(Kind.xor, [a, b])),
    graph.iff(sum, graph.gate(Kind.xor, [half, carryIn])),
    graph.iff(generated, graph.gate(faulty ? Kind.or : Kind.and, [a, b])),
    graph.iff(propagated, graph.gate(Kind.and, [carryIn, half])),
    graph.iff(carryOut, graph.gate(Kind.or, [propagated, generated])),
  ];
  return graph.quantify(EXISTS, wires, graph.gate(Kind.and, equations));
}

/** The carry is the majority of the three inputs, and the sum their parity. */
function specified(graph: ExpressionGraph, { a, b, sum, carryIn, carryOut }: Stage): Literal {
  const both = (x: Literal, y: Literal): Literal => graph.gate(Kind.and, [x, y]);
  const majority = graph.gate(Kind.or, [both(a, b), both(a, carryIn), both(b, carryIn)]);
  return both(graph.iff(majority, carryOut), graph.iff(graph.iff(graph.iff(a, b), sum), carryIn));
}
