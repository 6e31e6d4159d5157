/** Colours the variables of a circuit so that a symmetry can only exchange those of one colour. Colours are hashes. */
import { scramble } from '../../../collections/hash.js';
import type { Variable } from '../../../formula/literal.js';
import type { Meter, Task } from '../../../work/task.js';
import type { LayeredFormula } from '../circuits/layered-formula.js';

/** By variable. */
export type Colours = Int32Array;

const MOST_ROUNDS = 10;
const NEGATED = 0x5bd1e995;

export class Colouring {
  /** By node: what it reads, and what reads it. */
  private readonly below: Int32Array;
  private readonly above: Int32Array;

  constructor(
    private readonly layered: LayeredFormula,
    private readonly meter: Meter,
  ) {
    this.below = new Int32Array(layered.circuit.nodeCount);
    this.above = new Int32Array(layered.circuit.nodeCount);
  }

  /** Refines until no colour splits any more, and also returns the rounds that this took. */
  *settle(given: Colours): Task<[Colours, number]> {
    let colours = given;
    for (let rounds = 0, count = this.count(given); ; rounds++) {
      const finer = yield* this.refine(colours, 1);
      const before = count;
      count = this.count(finer);
      if (count === before || rounds === MOST_ROUNDS) return [colours, rounds];
      colours = finer;
    }
  }

  /** In each round a variable's colour takes in those of all gates that read it. */
  *refine(given: Colours, rounds: number): Task<Colours> {
    let colours = given;
    for (let round = 0; round < rounds; round++) {
      this.hashOf(colours);
      colours = this.spread(colours);
      if (this.meter.due) yield;
    }
    return colours;
  }

  /** The hash of the whole circuit with the variables in these colours. */
  hashOf(colours: Colours): number {
    const { below } = this;
    const { circuit, output } = this.layered;
    const starts = circuit.starts.data;
    const operands = circuit.operands.data;
    below.set(colours);
    for (let gate = colours.length; gate < below.length; gate++) {
      let sum = 1;
      for (let i = starts[gate]; i < starts[gate + 1]; i++)
        sum = (sum + scramble(below[operands[i] >> 1] ^ (NEGATED & -(operands[i] & 1)))) | 0;
      below[gate] = sum;
    }
    this.meter.ticks += (below.length + circuit.operands.length) >> 2;
    return below[output >> 1];
  }

  private spread(colours: Colours): Colours {
    const { below, above } = this;
    const { circuit } = this.layered;
    const starts = circuit.starts.data;
    const operands = circuit.operands.data;
    above.fill(0);
    for (let gate = below.length - 1; gate >= colours.length; gate--) {
      const plain = scramble((scramble(above[gate]) + below[gate]) | 0);
      const negated = scramble(plain ^ NEGATED);
      for (let i = starts[gate]; i < starts[gate + 1]; i++)
        above[operands[i] >> 1] += operands[i] & 1 ? negated : plain;
    }
    this.meter.ticks += ((below.length + circuit.operands.length) >> 2) + colours.length;
    return colours.map((colour, variable) => scramble((scramble(colour) + above[variable]) | 0));
  }

  private count(colours: Colours): number {
    this.meter.ticks += 3 * colours.length;
    return new Set(colours).size;
  }
}

/** The same colours, but that the variable has one of its own. */
export function singledOut(colours: Colours, variable: Variable): Colours {
  const copy = colours.slice();
  copy[variable] = scramble(copy[variable] ^ 1) ^ NEGATED;
  return copy;
}
