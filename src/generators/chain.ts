/**
 * The chains of equivalences of Da Mota, "Equivalences et forme prénexe pour les formules booléennes
 * quantifiées" (2009). Each link holds a quantifier that only names an intermediate result.
 */
import { qcirLines } from '../formats/qcir-writer.js';
import { ExpressionGraph, Kind } from '../formula/expression-graph.js';
import { FALSE, positive } from '../formula/literal.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import { integer } from '../work/options.js';
import { defineGenerator, range } from './generator.js';

export const chain = defineGenerator({
  name: 'chain',
  summary: 'false; quantifiers under a chain of equivalences, in non-prenex QCIR',
  parameters: { length: integer('length', 7, [2, 200_000], 'links of the chain') },
  *generate({ length }, { meter }) {
    const graph = new ExpressionGraph();
    const universals = range(3).map((index) => graph.variable(`u${index}`));
    const existentials = range(length - 1).map((index) => graph.variable(`e${index}`));
    const inputs = [...universals, ...existentials].map(positive);
    let output = FALSE;
    for (let k = 1; k <= length; k++) {
      const x = graph.variable(`x${k}`);
      const definition = graph.iff(positive(x), graph.gate(Kind.or, [inputs[k - 1], inputs[k]]));
      const link = graph.quantify(
        EXISTS,
        [x],
        graph.gate(Kind.and, [definition, positive(x), inputs[k + 1]]),
      );
      output = k === 1 ? link : graph.iff(link, output);
      if (meter.spend(100)) yield;
    }
    const prefix = [
      { player: EXISTS, variables: existentials },
      { player: FORALL, variables: universals },
    ] as const;
    return { answer: false, qcir: qcirLines({ graph, prefix, output }) };
  },
});
