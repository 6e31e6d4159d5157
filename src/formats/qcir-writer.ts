import { Kind, type QuantifiedCircuit } from '../formula/expression-graph.js';
import { isNegative, type Literal } from '../formula/literal.js';
import { spell } from './circuit-names.js';

const KEYWORDS = new Map(Object.entries(Kind).map(([keyword, kind]) => [kind, keyword]));

/** A cleansed circuit as lines of QCIR-G14, each gate after its inputs. */
export function* qcirLines(circuit: QuantifiedCircuit): Generator<string> {
  const { graph, prefix, output } = circuit;
  const order = graph.postOrder([output]);
  const { names, renamings } = spell(circuit, order, (name) => /^\w+$/.test(name));
  const literal = (edge: Literal): string => (isNegative(edge) ? '-' : '') + names[edge >> 1];
  const list = (variables: readonly number[]): string => variables.map((node) => names[node]).join(', ');
  yield '#QCIR-G14';
  for (const renaming of renamings) yield `# ${renaming}`;
  for (const { player, variables } of prefix) yield `${KEYWORDS.get(player)}(${list(variables)})`;
  yield `output(${literal(output)})`;
  for (const node of order) {
    if (graph.isVariable(node)) continue;
    const operands = Array.from(graph.operandsOf(node), literal).join(', ');
    const bound = list(graph.boundBy(node));
    if (bound !== '') yield `${names[node]} = ${KEYWORDS.get(graph.kindOf(node))}(${bound}; ${operands})`;
    else
      yield `${names[node]} = ${graph.isQuantifier(node) ? 'and' : KEYWORDS.get(graph.kindOf(node))}(${operands})`;
  }
}
