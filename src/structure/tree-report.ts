/** A quantifier tree for people: in figures, or as a drawing. */
import { escapeDot } from '../formats/dot.js';
import { type Formula, nameOf } from '../formula/formula.js';
import { blockSize, EXISTS, FORALL } from '../formula/prefix.js';
import type { QuantifierTree } from './quantifier-tree.js';

/** A box of the drawing names at most this many variables. */
const NAMES_IN_A_BOX = 12;

export interface TreeSummary {
  /** Nodes that have a variable; a universal counts once for each copy. */
  readonly nodes: number;
  readonly branches: number;
  readonly height: number;
  /** Universals above an existential that occurs: the most and the mean, in the tree and in the prefix. */
  readonly universalDepth: { readonly max: number; readonly mean: number };
  readonly prefixUniversalDepth: { readonly max: number; readonly mean: number };
}

export function summarizeTree(formula: Formula, tree: QuantifierTree): TreeSummary {
  const heights = new Int32Array(tree.parents.length);
  for (let node = heights.length - 1; node > 0; node--) heights[node] = heights[tree.parents[node]] + 1;
  const inTree: number[] = [];
  const inPrefix: number[] = [];
  let universals = 0;
  for (const block of formula.blocks) {
    if (block.player === FORALL) universals += blockSize(block);
    for (let variable = block.first; variable <= block.last; variable++) {
      if (tree.nodeOf[variable] === 0) continue;
      inTree.push(tree.universalDepth[tree.nodeOf[variable]]);
      inPrefix.push(universals);
    }
  }
  return {
    nodes: heights.length - 1,
    branches: tally(tree.parents.subarray(1), heights.length).filter((count, node) => node > 0 && count === 0)
      .length,
    height: heights.reduce((a, b) => Math.max(a, b)),
    universalDepth: spreadOf(inTree),
    prefixUniversalDepth: spreadOf(inPrefix),
  };
}

/** The lines of a Graphviz drawing. A run of one quantifier without a fork is one box, which counts its clauses. */
export function* treeDotLines(
  formula: Formula,
  { variables, parents, homes }: QuantifierTree,
): Generator<string> {
  const children = tally(parents.subarray(1), parents.length);
  const clauses = tally(homes, parents.length);
  const playerOf = (node: number): number => formula.player[variables[node]];
  const boxOf = new Int32Array(parents.length);
  const members = new Map<number, number[]>([[0, [0]]]);
  for (let node = parents.length - 1; node > 0; node--) {
    const parent = parents[node];
    const continues = parent !== 0 && children[parent] === 1 && playerOf(parent) === playerOf(node);
    boxOf[node] = continues ? boxOf[parent] : node;
    if (continues) members.get(boxOf[node])!.push(node);
    else members.set(node, [node]);
  }

  yield 'digraph quantifiers {';
  for (const [box, nodes] of members) {
    const names = nodes.slice(0, NAMES_IN_A_BOX).map((node) => escapeDot(nameOf(formula, variables[node])));
    if (nodes.length > names.length) names.push(`and ${nodes.length - names.length} more`);
    const isExistential = playerOf(box) === EXISTS;
    const title = box === 0 ? 'and' : `${isExistential ? 'exists' : 'forall'} ${names.join(' ')}`;
    const count = nodes.reduce((sum, node) => sum + clauses[node], 0);
    const note = count === 0 ? '' : `\\n${count} ${count === 1 ? 'clause' : 'clauses'}`;
    yield `  n${box} [label="${title}${note}", shape=${isExistential ? 'box' : 'ellipse'}];`;
    if (box !== 0) yield `  n${boxOf[parents[box]]} -> n${box};`;
  }
  yield '}';
}

function tally(nodes: Int32Array, nodeCount: number): Int32Array {
  const counts = new Int32Array(nodeCount);
  for (const node of nodes) counts[node]++;
  return counts;
}

function spreadOf(values: number[]): { max: number; mean: number } {
  const mean = values.reduce((a, b) => a + b, 0) / Math.max(1, values.length);
  return { max: values.reduce((a, b) => Math.max(a, b), 0), mean: Math.round(100 * mean) / 100 };
}
