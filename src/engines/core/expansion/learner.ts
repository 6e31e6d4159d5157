/**
 * Guesses a block's moves as functions of the earlier blocks, from the moves seen lately. After Janota,
 * "Towards generalization in QBF solving via machine learning", 2018; here the trees may also ask about gates.
 * A guess may be wrong: any function is a sound refinement.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Circuit } from '../../../formula/circuit.js';
import { type Literal, literalOf } from '../../../formula/literal.js';
import { type Block, variablesOf } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import type { LayeredFormula } from '../../shared/circuits/layered-formula.js';
import { decide, fits, growTree, type Samples, type Tree, treeEdge } from './decision-tree.js';

/** The latest 32 times this many plays are remembered. */
const WORDS = 4;

export class Learner {
  private readonly block: Block;
  private readonly samples: Samples;
  /** The gates of earlier blocks, in rising order. */
  private readonly gates = new IntVector();
  private readonly trees: Tree[];
  private readonly scratch: Uint8Array;
  private seen = 0;
  private learnAt: number;
  /** Learning waits until the rest of the work has caught up with it. */
  private restUntil = 0;
  private learned = false;

  constructor(
    private readonly layered: LayeredFormula,
    depth: number,
    private readonly interval: number,
    private readonly meter: Meter,
  ) {
    const { circuit } = layered;
    this.learnAt = interval;
    this.block = layered.blocks[depth];
    const features = new IntVector();
    for (let node = 1; node < circuit.nodeCount; node++) {
      if (circuit.depth[node] >= depth) continue;
      features.push(node);
      if (circuit.isGate(node)) this.gates.push(node);
    }
    const bits = new Int32Array(WORDS * circuit.nodeCount);
    this.samples = { bits, present: new Int32Array(WORDS), features: features.view() };
    this.trees = variablesOf(this.block).map(() => false);
    this.scratch = new Uint8Array(circuit.nodeCount);
    meter.ticks += 2 * circuit.nodeCount;
  }

  /** Remembers a play that the block's player won, and tells whether it is time to learn. */
  observe(values: Uint8Array): boolean {
    const { bits, present } = this.samples;
    const word = (this.seen >> 5) % WORDS;
    const bit = 1 << (this.seen & 31);
    present[word] |= bit;
    for (let variable = 1, at = WORDS + word; variable <= this.block.last; variable++, at += WORDS) {
      bits[at] = values[variable] ? bits[at] | bit : bits[at] & ~bit;
    }
    this.meter.ticks += this.block.last;
    if (++this.seen < this.learnAt || this.meter.ticks < this.restUntil) return false;
    // Functions that work end the game soon. The others make large copies, so attempts grow rarer.
    this.learnAt = this.seen + Math.max(this.interval, this.seen >> 2);
    return true;
  }

  /** Whether the next plays are the last before an attempt to learn. */
  get isSampling(): boolean {
    return this.seen < this.learnAt && this.seen >= this.learnAt - this.interval;
  }

  predict(values: Uint8Array): Literal[] {
    if (!this.learned) return [];
    const { scratch } = this;
    const { starts, operands } = this.layered.circuit;
    scratch.set(values);
    for (let k = 0; k < this.gates.length; k++) {
      const gate = this.gates.data[k];
      let i = starts.data[gate];
      while (i < starts.data[gate + 1] && scratch[operands.data[i] >> 1] !== (operands.data[i] & 1)) i++;
      scratch[gate] = +(i === starts.data[gate + 1]);
    }
    this.meter.ticks += this.gates.length + 5 * this.trees.length;
    return this.trees.map((tree, index) => literalOf(this.block.first + index, decide(tree, scratch)));
  }

  /** The functions as edges of a copy of the formula's circuit; nothing if all are constant. */
  *learn(circuit: Circuit): Task<Literal[] | undefined> {
    const { samples, trees, meter } = this;
    let spent = 0;
    this.simulate();
    for (let index = 0; index < trees.length; index++) {
      const before = meter.ticks;
      const variable = this.block.first + index;
      if (!fits(trees[index], variable, samples, meter)) trees[index] = growTree(variable, samples, meter);
      spent += meter.ticks - before;
      if (meter.due) yield;
    }
    this.restUntil = meter.ticks + 2 * spent;
    this.learned = true;
    return trees.every((tree) => typeof tree === 'boolean')
      ? undefined
      : trees.map((tree) => treeEdge(tree, circuit));
  }

  private simulate(): void {
    const { bits } = this.samples;
    const { starts, operands } = this.layered.circuit;
    for (const gate of this.gates.view()) {
      for (let word = 0; word < WORDS; word++) {
        let value = -1;
        for (let i = starts.data[gate]; i < starts.data[gate + 1]; i++) {
          value &= bits[WORDS * (operands.data[i] >> 1) + word] ^ -(operands.data[i] & 1);
        }
        bits[WORDS * gate + word] = value;
      }
    }
    this.meter.ticks += WORDS * this.gates.length;
  }
}
