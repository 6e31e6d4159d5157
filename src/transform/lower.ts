/** From an expression graph to the hash-consed circuit that engines work on. */
import { IntVector } from '../collections/int-vector.js';
import { Circuit } from '../formula/circuit.js';
import { type ExpressionGraph, Kind, type QuantifiedCircuit } from '../formula/expression-graph.js';
import { FALSE, type Literal, positive } from '../formula/literal.js';
import { Substitution } from '../formula/substitution.js';
import { type Meter, sweep, type Task } from '../work/task.js';

/** Takes a closed circuit without quantifier gates. The inputs of the result are in the order of its prefix. */
export function* lower(
  { graph, prefix, output }: QuantifiedCircuit,
  meter: Meter,
): Task<{ gates: Circuit; output: Literal }> {
  const order = graph.postOrder([output]);
  const inputCount = prefix.reduce((sum, { variables }) => sum + variables.length, 0);
  const lowering = new Lowering(graph, order, new Circuit(inputCount).expect(order.length));
  let input = 0;
  prefix.forEach(({ variables }, depth) => {
    for (const variable of variables) lowering.bind(variable, positive(++input), depth);
  });
  yield* sweep(order.length, meter, (index) =>
    graph.isVariable(order[index]) ? 1 : lowering.visit(order[index]),
  );
  return yield* withoutDeadGates(lowering.circuit, lowering.imageOf(output), meter);
}

/**
 * A tree of `xor` gates is regrouped so that the operands that read its innermost block come last. The rest
 * is then one gate that this block does not reach, and which an expansion of the block need not copy.
 */
class Lowering {
  /** By node: its value is `early xor late`, where `early` reads no variable of the node's innermost block. */
  private readonly early: Int32Array;
  private readonly late: Int32Array;
  private readonly depths: Int32Array;
  private readonly uses: Int32Array;
  private readonly images = new IntVector();

  constructor(
    private readonly graph: ExpressionGraph,
    order: Int32Array,
    readonly circuit: Circuit,
  ) {
    this.early = new Int32Array(graph.nodeCount);
    this.late = new Int32Array(graph.nodeCount);
    this.depths = new Int32Array(graph.nodeCount);
    this.uses = graph.countUses(order);
  }

  bind(variable: number, input: Literal, depth: number): void {
    this.late[variable] = input;
    this.depths[variable] = depth;
  }

  imageOf(edge: Literal): Literal {
    const node = edge >> 1;
    if (this.early[node] !== FALSE) this.late[node] = this.circuit.xor(this.early[node], this.late[node]);
    this.early[node] = FALSE;
    return this.late[node] ^ (edge & 1);
  }

  /** Lowers a gate whose operands are done, and returns the ticks spent. */
  visit(node: number): number {
    const { circuit, depths, images } = this;
    const kind = this.graph.kindOf(node);
    const operands = this.graph.operandsOf(node);
    for (let i = 0; i < operands.length; i++) depths[node] = Math.max(depths[node], depths[operands[i] >> 1]);
    if (kind === Kind.xor) for (let i = 0; i < operands.length; i++) this.addParity(node, operands[i]);
    else {
      const sign = kind === Kind.or ? 1 : 0;
      images.clear();
      for (let i = 0; i < operands.length; i++) images.push(this.imageOf(operands[i]) ^ sign);
      const { data } = images;
      this.late[node] =
        kind === Kind.ite ? circuit.ite(data[0], data[1], data[2]) : circuit.conjoin(images) ^ sign;
    }
    return 40 + 5 * operands.length;
  }

  private addParity(node: number, edge: Literal): void {
    const { circuit, early, late } = this;
    const operand = edge >> 1;
    if (this.depths[operand] < this.depths[node]) early[node] = circuit.xor(early[node], this.imageOf(edge));
    else if (this.uses[operand] > 1) late[node] = circuit.xor(late[node], this.imageOf(edge));
    else {
      early[node] = circuit.xor(early[node], early[operand]);
      late[node] = circuit.xor(late[node], late[operand] ^ (edge & 1));
    }
  }
}

/** Folding constants leaves gates behind that the output does not read. */
function* withoutDeadGates(
  circuit: Circuit,
  output: Literal,
  meter: Meter,
): Task<{ gates: Circuit; output: Literal }> {
  const live = circuit.cone([output]);
  if (!live.includes(0, circuit.inputCount + 1)) return { gates: circuit, output };
  const gates = new Circuit(circuit.inputCount);
  const copy = new Substitution(circuit, gates, positive);
  yield* sweep(live.length, meter, (node) => {
    if (live[node] && node > circuit.inputCount) copy.apply(positive(node));
    return 30;
  });
  return { gates, output: copy.apply(output) };
}
