/**
 * Turns a winning move of the last block into functions that repair it for other plays: a variable keeps its
 * value unless that would break a clause or an equality on which the win rests. The functions agree with the
 * move in the current play, so they refute that play as the constants would, and often many more.
 */
import { IntVector } from '../../../collections/int-vector.js';
import { valueOf } from '../../../formula/circuit.js';
import { type Literal } from '../../../formula/literal.js';
import { type Block, variablesOf } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import type { LayeredFormula } from '../../shared/circuits/layered-formula.js';
import type { Instantiation } from '../../shared/circuits/instantiation.js';
import type { LayeredCircuit } from '../../shared/circuits/layered-circuit.js';

/** A gate whose value a variable can steer, since the other operands read only variables before it. */
interface Lever {
  readonly gate: number;
  readonly literal: Literal;
  readonly others: Literal[];
  /** The gate is `x & g`, and `!x & !g` is a gate too: together they compare `x` with `g`. */
  isComparison: boolean;
}

export class Repairs {
  private readonly block: Block;
  /** By position in the block. */
  private readonly levers: Lever[][];
  private readonly pending = new IntVector();

  constructor(
    private readonly layered: LayeredFormula,
    private readonly meter: Meter,
  ) {
    const { circuit, blocks } = layered;
    const { first, last } = (this.block = blocks[blocks.length - 1]);
    this.levers = variablesOf(this.block).map(() => []);
    const binaries = new Map<string, Lever>();
    // By node: the last variable that it reads.
    const latest = new Int32Array(circuit.nodeCount).map((_, node) => (node <= last ? node : 0));
    for (let gate = last + 1; gate < circuit.nodeCount; gate++) {
      const operands = circuit.operandsOf(gate);
      for (const operand of operands) latest[gate] = Math.max(latest[gate], latest[operand >> 1]);
      if (latest[gate] < first) continue;
      const others = [...operands].filter((operand) => latest[operand >> 1] < latest[gate]);
      const literal = operands.find((operand) => operand >> 1 === latest[gate]);
      if (!literal || others.length + 1 < operands.length) continue;
      const lever = { gate, literal, others, isComparison: false };
      this.levers[latest[gate] - first].push(lever);
      if (others.length > 1) continue;
      binaries.set(`${literal} ${others[0]}`, lever);
      const mirror = binaries.get(`${literal ^ 1} ${others[0] ^ 1}`);
      if (mirror) mirror.isComparison = lever.isComparison = true;
    }
    meter.ticks += 30 * circuit.gateCount;
  }

  /** The functions as edges of `circuit`, in which `instantiation` has been given the earlier blocks. */
  *functions(play: Uint8Array, circuit: LayeredCircuit, instantiation: Instantiation): Task<Literal[]> {
    const values = this.layered.circuit.evaluate(play);
    const isNeeded = this.justify(values);
    const functions = [];
    for (const [index, levers] of this.levers.entries()) {
      const variable = this.block.first + index;
      const alarms = [];
      for (const { gate, literal, others, isComparison } of levers) {
        if (!isNeeded[gate] || !valueOf(values, literal) || (values[gate] && !isComparison)) continue;
        alarms.push(circuit.andAll(yield* instantiation.apply(others)) ^ values[gate]);
      }
      functions.push(alarms.length > 0 ? circuit.orAll(alarms) ^ play[variable] : play[variable]);
      instantiation.set(variable, functions[index]);
      if (this.meter.spend(3 + levers.length + 40 * alarms.length)) yield;
    }
    return functions;
  }

  /** By node: 1 for some gates whose values together make the last block's player win. */
  private justify(values: Uint8Array): Uint8Array {
    const { circuit, blocks, output } = this.layered;
    const { pending } = this;
    const starts = circuit.starts.data;
    const operands = circuit.operands.data;
    const isNeeded = new Uint8Array(circuit.nodeCount);
    pending.push(output >> 1);
    while (pending.length > 0) {
      const node = pending.pop();
      if (isNeeded[node] || circuit.depth[node] < blocks.length - 1) continue;
      isNeeded[node] = 1;
      for (let i = starts[node]; i < starts[node + 1]; i++) {
        if (!values[node] && valueOf(values, operands[i])) continue;
        pending.push(operands[i] >> 1);
        if (!values[node]) break;
      }
    }
    this.meter.ticks += 2 * circuit.nodeCount;
    return isNeeded;
  }
}
