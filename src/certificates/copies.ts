/**
 * Finds the gates that turn into others once some nodes are constants. A gate is read as a product and a negation
 * as one minus its operand, modulo a prime, with random numbers for the inputs. However conjunctions are grouped,
 * a copy then gets the number of its original, and other gates seldom do.
 */
import { IntMap } from '../collections/int-map.js';
import { Random } from '../collections/random.js';
import type { Circuit } from '../formula/circuit.js';
import { type Literal, positive } from '../formula/literal.js';
import type { Meter, Task } from '../work/task.js';

/** Products stay exact in a double. */
const PRIME = 94_906_249;
const GATES_BETWEEN_PAUSES = 1 << 12;

export class Copies {
  /** By edge: its number with no node fixed. */
  private readonly plain: Int32Array;
  /** By one more than such a number: the first edge that has it. */
  private readonly edges = new IntMap();

  constructor(
    private readonly circuit: Circuit,
    private readonly used: Uint8Array,
    private readonly meter: Meter,
  ) {
    this.plain = new Int32Array(2 * circuit.nodeCount);
  }

  *prepared(): Task<this> {
    const { plain, circuit, edges } = this;
    const random = new Random(0);
    for (let node = 1; node < circuit.nodeCount; node++) {
      if (!this.used[node]) continue;
      setNumber(
        plain,
        node,
        circuit.isGate(node) ? this.productOf(node, plain) : random.between(2, PRIME - 1),
      );
      for (const edge of [2 * node, 2 * node + 1])
        if (edges.get(plain[edge] + 1) === 0) edges.set(plain[edge] + 1, edge);
      if (this.meter.spend(20)) yield;
    }
    return this;
  }

  /** Pairs of a gate and the edge that it equals where the given edges hold, from the inputs up. */
  *where(truths: readonly Literal[]): Task<Literal[]> {
    const { plain, circuit } = this;
    const numbers = plain.slice();
    const isFixed = new Uint8Array(circuit.nodeCount);
    for (const edge of truths) {
      setNumber(numbers, edge >> 1, 1 - (edge & 1));
      isFixed[edge >> 1] = 1;
    }
    const pairs: Literal[] = [];
    for (let from = circuit.inputCount + 1; from < isFixed.length; from += GATES_BETWEEN_PAUSES) {
      this.compare(from, Math.min(isFixed.length, from + GATES_BETWEEN_PAUSES), numbers, isFixed, pairs);
      if (this.meter.due) yield;
    }
    return pairs;
  }

  private compare(
    from: number,
    to: number,
    numbers: Int32Array,
    isFixed: Uint8Array,
    pairs: Literal[],
  ): void {
    const { plain, circuit } = this;
    const starts = circuit.starts.data;
    const operands = circuit.operands.data;
    for (let node = from; node < to; node++) {
      let i = starts[node];
      while (i < starts[node + 1] && numbers[operands[i]] === plain[operands[i]]) i++;
      if (i === starts[node + 1] || isFixed[node] || !this.used[node]) continue;
      const number = this.productOf(node, numbers);
      setNumber(numbers, node, number);
      // Propagation finds constants, and gates with one operand left.
      i = starts[node];
      while (i < starts[node + 1] && numbers[operands[i]] !== number) i++;
      const twin = number > 1 && i === starts[node + 1] ? this.edges.get(number + 1) : 0;
      if (twin !== 0 && numbers[twin] === number) pairs.push(positive(node), twin);
    }
    this.meter.ticks += (starts[to] - starts[from]) >> 1;
  }

  /** Operands that have become equal or opposite count as in logic. They are mostly near each other. */
  private productOf(node: number, numbers: Int32Array): number {
    const operands = this.circuit.operands.data;
    const start = this.circuit.starts.data[node];
    const end = this.circuit.starts.data[node + 1];
    let product = 1;
    for (let i = start; i < end && product !== 0; i++) {
      let factor = numbers[operands[i]];
      for (let j = Math.max(start, i - 16); j < i && factor > 1; j++) {
        if (numbers[operands[j]] === factor) factor = 1;
        else if (numbers[operands[j] ^ 1] === factor) factor = 0;
      }
      product = (product * factor) % PRIME;
    }
    this.meter.ticks += 3 * (end - start);
    return product;
  }
}

function setNumber(numbers: Int32Array, node: number, number: number): void {
  numbers[2 * node] = number;
  numbers[2 * node + 1] = (PRIME + 1 - number) % PRIME;
}
