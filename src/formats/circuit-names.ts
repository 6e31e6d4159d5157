import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import { NameSpace } from '../formula/names.js';

export interface Spelling {
  /** By node: names that differ from each other and that the format allows. */
  readonly names: string[];
  /** A comment for each variable that had to take another name. */
  readonly renamings: string[];
}

/** Names the variables of a cleansed circuit, and the gates in `order`, for a format that allows only some names. */
export function spell(
  { graph, prefix }: QuantifiedCircuit,
  order: Int32Array,
  isAllowed: (name: string) => boolean,
): Spelling {
  const bound = Array.from(order).flatMap((node) => graph.boundBy(node));
  const variables = [...prefix.flatMap((binding) => binding.variables), ...bound];
  const gates = order.filter((node) => !graph.isVariable(node));
  const space = new NameSpace();
  const names = new Array<string>(graph.nodeCount);
  const renamings = [];
  let numeric = isAllowed('1');
  let lastNumber = 0;
  for (const node of [...variables, ...gates]) {
    const name = graph.names[node];
    if (name === undefined || !isAllowed(name) || space.has(name)) continue;
    names[node] = space.claim(name);
    if (/^\d{1,9}$/.test(name)) lastNumber = Math.max(lastNumber, +name);
    else numeric = false;
  }
  for (const node of variables) {
    if (names[node] !== undefined) continue;
    const plain = graph.names[node]!.replace(/\W/g, '_');
    names[node] = space.claim(isAllowed(plain) ? plain : `v${plain}`);
    renamings.push(`${names[node]} stands for ${graph.names[node]}`);
  }
  // Some programs read numbers only, so a file of numbers stays one.
  for (const node of gates) names[node] ??= space.claim(`${numeric ? '' : 'g'}${++lastNumber}`);
  return { names, renamings };
}
