import { type ExpressionGraph, Kind, type QuantifiedCircuit } from '../formula/expression-graph.js';
import { isNegative, type Literal, negate } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import { spell } from './circuit-names.js';
import { isInfixName } from './infix/symbols.js';

/** A longer subformula gets a name, like one that is used twice. */
const INLINE_CHARACTERS = 100;

/** A cleansed circuit as lines of the infix language. */
export function* infixLines(circuit: QuantifiedCircuit): Generator<string> {
  const { graph, prefix, output } = circuit;
  const order = graph.postOrder([output]);
  const { names, renamings } = spell(circuit, order, isInfixName);
  const uses = graph.countUses(order);
  for (const node of order) if (graph.kindOf(node) === Kind.ite) uses[graph.operandsOf(node)[0] >> 1]++;
  /** By node: a name, a constant or a formula in brackets. */
  const texts = [...names];
  const text = (edge: Literal): string => (isNegative(edge) ? '!' : '') + texts[edge >> 1];
  const quantifier = (kind: Kind, variables: readonly number[]): string =>
    `${kind === EXISTS ? 'exists' : 'forall'} ${variables.map((node) => names[node]).join(', ')}.`;

  for (const renaming of renamings) yield `# ${renaming}`;
  let last = text(output);
  for (const node of order) {
    if (graph.isVariable(node)) continue;
    const bound = graph.boundBy(node);
    const body =
      (bound.length > 0 ? `${quantifier(graph.kindOf(node), bound)} ` : '') + joined(graph, node, text);
    if (node === output >> 1) last = isNegative(output) ? `!(${body})` : body;
    else if (graph.operandsOf(node).length === 0) texts[node] = body;
    else if (uses[node] === 1 && body.length <= INLINE_CHARACTERS) texts[node] = `(${body})`;
    else yield `let ${names[node]} = ${body};`;
  }
  for (const { player, variables } of prefix) yield quantifier(player, variables);
  yield last;
}

function joined(graph: ExpressionGraph, node: number, text: (edge: Literal) => string): string {
  const operands = graph.operandsOf(node);
  const texts = Array.from(operands, text);
  switch (graph.kindOf(node)) {
    case Kind.or:
      return texts.join(' | ') || 'false';
    case Kind.xor:
      return texts.join(' ^ ');
    case Kind.ite:
      return `(${texts[0]} & ${texts[1]}) | (${text(negate(operands[0]))} & ${texts[2]})`;
    default:
      return texts.join(' & ') || 'true';
  }
}
