/** Guesses which nodes of a circuit are equal, from their values on random inputs and on counterexamples. */
import { scramble } from '../collections/hash.js';
import { IntMap } from '../collections/int-map.js';
import { Random } from '../collections/random.js';
import type { Circuit } from '../formula/circuit.js';
import { type Literal, positive, type Variable } from '../formula/literal.js';
import type { Meter, Task } from '../work/task.js';

const RANDOM_WORDS = 12;
const WORD = 32;

export class Likeness {
  /** By node: its values on 32 inputs at once. */
  private readonly words: Int32Array;
  /** By node: 1 if it holds where all inputs are false. Hashes are of the edge that does not. */
  private readonly signs: Uint8Array;
  private readonly hashes: Int32Array;
  /** By hash: one more than the first edge that was offered with it. */
  private firsts = new IntMap();
  private readonly offered: number[] = [0];
  private counterexamples = 0;
  private refinedAt = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly meter: Meter,
  ) {
    this.words = new Int32Array(circuit.nodeCount);
    this.hashes = new Int32Array(circuit.nodeCount);
    this.signs = circuit.evaluate(new Uint8Array(circuit.inputCount + 1));
  }

  /** Some words lean to false and some to true, which wide gates need to change at all. */
  *start(): Task<void> {
    const random = new Random(0);
    const draw = (): number => random.below(2 ** 16) ^ (random.below(2 ** 16) << 16);
    for (let round = 0; round < RANDOM_WORDS; round++) {
      for (let input = 1; input <= this.circuit.inputCount; input++)
        this.words[input] = round % 2 ? draw() : (draw() & draw() & draw()) ^ (round % 4 ? -1 : 0);
      yield* this.refine();
    }
  }

  /** An edge, offered earlier, that has so far had the node's values. If there is none, the node's own. */
  twinOf(node: number): Literal {
    const key = this.hashes[node] | 1;
    if (this.firsts.get(key) === 0) this.firsts.set(key, 1 + (positive(node) ^ this.signs[node]));
    return (this.firsts.get(key) - 1) ^ this.signs[node];
  }

  /** Lets later nodes be taken for this one. */
  offer(node: number): void {
    this.offered.push(node);
    this.twinOf(node);
  }

  /** Notes inputs that tell twins apart. Returns whether they count already: they wait until a pass has been earned. */
  *learn(valueOf: (input: Variable) => boolean): Task<boolean> {
    const { words, circuit, meter } = this;
    const bit = 1 << this.counterexamples++;
    for (let input = 1; input <= circuit.inputCount; input++)
      words[input] = valueOf(input) ? words[input] | bit : words[input] & ~bit;
    meter.ticks += circuit.inputCount;
    if (this.counterexamples < WORD && meter.ticks - this.refinedAt < 4 * words.length) return false;
    yield* this.refine();
    return true;
  }

  private *refine(): Task<void> {
    for (let from = 0; from < this.words.length; from += 1 << 14) {
      if (this.meter.spend(this.simulate(from, Math.min(from + (1 << 14), this.words.length)))) yield;
    }
    this.firsts = new IntMap();
    for (const node of this.offered) this.twinOf(node);
    this.meter.ticks += 4 * this.offered.length;
    this.counterexamples = 0;
    this.refinedAt = this.meter.ticks;
  }

  /** Returns the ticks spent. */
  private simulate(from: number, to: number): number {
    const { words, hashes, signs, circuit } = this;
    const starts = circuit.starts.data;
    const operands = circuit.operands.data;
    for (let node = from; node < to; node++) {
      let word = node > circuit.inputCount ? -1 : words[node];
      for (let i = starts[node]; i < starts[node + 1]; i++)
        word &= words[operands[i] >> 1] ^ -(operands[i] & 1);
      words[node] = word;
      hashes[node] = scramble(hashes[node] + 1) ^ scramble(word ^ -signs[node]);
    }
    return to - from + ((starts[to] - starts[from]) >> 1);
  }
}
