/** Writes a circuit as combinational AIGER, in text or binary. */
import { Circuit } from '../formula/circuit.js';
import { type Literal, positive, type Variable } from '../formula/literal.js';

export type AigerForm = 'aag' | 'aig';

/** What a file shows of a circuit. Every input that an output reads must be listed. */
export interface Ports {
  readonly inputs: readonly { readonly name: string; readonly variable: Variable }[];
  readonly outputs: readonly { readonly name: string; readonly edge: Literal }[];
}

const GATES_PER_PIECE = 1 << 14;

/** Strings are lines. Bytes go out as they are; empty ones let the consumer look at its limits. */
export function* aigerContent(
  source: Circuit,
  ports: Ports,
  form: AigerForm,
): Generator<string | Uint8Array> {
  const { inputs, outputs } = ports;
  const [graph, edges] = yield* binaryGates(source, ports);
  const used = graph.cone(edges);
  const renamed = new Int32Array(graph.nodeCount);
  let last = 0;
  for (let node = 1; node < graph.nodeCount; node++)
    if (used[node] || !graph.isGate(node)) renamed[node] = ++last;
  const rename = (edge: Literal): Literal => positive(renamed[edge >> 1]) | (edge & 1);

  yield `${form} ${last} ${inputs.length} 0 ${outputs.length} ${last - inputs.length}`;
  if (form === 'aag') for (let input = 1; input <= inputs.length; input++) yield String(positive(input));
  for (const edge of edges) yield String(rename(edge));
  const bytes: number[] = [];
  for (let node = inputs.length + 1; node < graph.nodeCount; node++) {
    if (!used[node]) continue;
    const start = graph.starts.data[node];
    const gate = positive(renamed[node]);
    const low = rename(graph.operands.data[start]);
    const high = rename(graph.operands.data[start + 1]);
    if (form === 'aag') yield `${gate} ${high} ${low}`;
    else {
      pushDifference(bytes, gate - high);
      pushDifference(bytes, high - low);
      if (bytes.length > GATES_PER_PIECE) yield Uint8Array.from(bytes.splice(0));
    }
  }
  yield Uint8Array.from(bytes);
  for (const [index, { name }] of inputs.entries()) yield `i${index} ${symbolFor(name)}`;
  for (const [index, { name }] of outputs.entries()) yield `o${index} ${symbolFor(name)}`;
}

/** A name as the symbol table holds it: on one line, with no blank at either end. */
export function symbolFor(name: string): string {
  return /^$|^[\s"]|\s$|[\r\n]/.test(name) ? JSON.stringify(name) : name;
}

/** The outputs' cones with two operands a gate. Operands are sorted, so wide gates share their common beginnings. */
function* binaryGates(
  source: Circuit,
  { inputs, outputs }: Ports,
): Generator<Uint8Array, [Circuit, Literal[]]> {
  const graph = new Circuit(inputs.length);
  const used = source.cone(outputs.map(({ edge }) => edge));
  const images = new Int32Array(source.nodeCount);
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  inputs.forEach(({ variable }, index) => {
    if (!source.isGate(variable)) images[variable] = positive(index + 1);
  });
  for (let node = 1; node < source.nodeCount; node++) {
    if (!used[node]) continue;
    if (source.isGate(node)) {
      images[node] = source.operandsOf(node).reduce((all, operand) => graph.and(all, imageOf(operand)), 1);
    } else if (images[node] === 0) throw new Error(`variable ${node} is read, but is no input`);
    if (node % GATES_PER_PIECE === 0) yield new Uint8Array(0);
  }
  return [graph, outputs.map(({ edge }) => imageOf(edge))];
}

/** Seven bits a byte, lowest first; the top bit says that more follow. */
function pushDifference(bytes: number[], difference: number): void {
  for (; difference > 127; difference >>>= 7) bytes.push(128 | (difference & 127));
  bytes.push(difference);
}
