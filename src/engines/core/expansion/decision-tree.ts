/** Small decision trees, grown greedily over samples that are packed 32 to a word. */
import { countBits } from '../../../collections/bits.js';
import type { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, positive, TRUE } from '../../../formula/literal.js';
import type { Meter } from '../../../work/task.js';

export type Tree = boolean | { readonly node: number; readonly high: Tree; readonly low: Tree };

export interface Samples {
  /** One bit for each sample that exists. */
  readonly present: Int32Array;
  /** By node, as many words as `present`: its value in each sample. */
  readonly bits: Int32Array;
  /** The nodes that a tree may ask about; on a tie the earlier one is taken. */
  readonly features: Int32Array;
}

const MOST_QUESTIONS = 4;

export function treeEdge(tree: Tree, circuit: Circuit): Literal {
  if (typeof tree === 'boolean') return tree ? TRUE : FALSE;
  return circuit.ite(positive(tree.node), treeEdge(tree.high, circuit), treeEdge(tree.low, circuit));
}

export function decide(tree: Tree, values: Uint8Array): boolean {
  while (typeof tree !== 'boolean') tree = values[tree.node] ? tree.high : tree.low;
  return tree;
}

/** Whether the tree gives the target node's value in every sample. */
export function fits(tree: Tree, target: number, { bits, present }: Samples, meter: Meter): boolean {
  const words = present.length;
  const predict = (part: Tree, word: number): number => {
    meter.ticks += 2;
    if (typeof part === 'boolean') return -part;
    const answer = bits[words * part.node + word];
    return (answer & predict(part.high, word)) | (~answer & predict(part.low, word));
  };
  return present.every((mask, word) => ((predict(tree, word) ^ bits[words * target + word]) & mask) === 0);
}

export function growTree(target: number, samples: Samples, meter: Meter): Tree {
  const { bits, present } = samples;
  const where = (node: number, value: boolean, among: Int32Array): Int32Array =>
    among.map((mask, word) => mask & (bits[present.length * node + word] ^ (value ? 0 : -1)));
  const grow = (among: Int32Array, questions: number): Tree => {
    const ones = where(target, true, among);
    const [total, totalOnes] = [countAll(among), countAll(ones)];
    meter.ticks += 50;
    const node =
      questions > 0 && totalOnes > 0 && totalOnes < total ? bestQuestion(among, ones, samples, meter) : 0;
    if (node === 0) return 2 * totalOnes > total;
    const high = grow(where(node, true, among), questions - 1);
    const low = grow(where(node, false, among), questions - 1);
    return high === low ? high : { node, high, low };
  };
  return grow(present, MOST_QUESTIONS);
}

/** The feature that leaves the least Gini impurity, or 0 if none splits the samples. */
function bestQuestion(
  among: Int32Array,
  ones: Int32Array,
  { bits, features }: Samples,
  meter: Meter,
): number {
  const words = among.length;
  const total = countAll(among);
  const totalOnes = countAll(ones);
  let best = 0;
  let least = Infinity;
  let index = 0;
  for (; index < features.length && least > 0; index++) {
    const at = words * features[index];
    let high = 0;
    let highOnes = 0;
    for (let word = 0; word < words; word++) {
      high += countBits(bits[at + word] & among[word]);
      highOnes += countBits(bits[at + word] & ones[word]);
    }
    if (high === 0 || high === total) continue;
    const low = total - high;
    const lowOnes = totalOnes - highOnes;
    const impurity = (highOnes * (high - highOnes)) / high + (lowOnes * (low - lowOnes)) / low;
    if (impurity >= least) continue;
    least = impurity;
    best = features[index];
  }
  meter.ticks += (index * words) >> 1;
  return best;
}

function countAll(words: Int32Array): number {
  return words.reduce((sum, word) => sum + countBits(word), 0);
}
