/** A dependency relation for people: in figures, as a list, or as a drawing. */
import { escapeDot } from '../../formats/dot.js';
import { IntVector } from '../../collections/int-vector.js';
import { type Formula, nameOf } from '../../formula/formula.js';
import { blockSize, EXISTS, FORALL, opponent, type Prefix } from '../../formula/prefix.js';
import { GaveUp } from '../../work/errors.js';
import type { Meter, Task } from '../../work/task.js';
import type { Dependencies } from '../dependencies/dependencies.js';
import { findDependencies } from '../dependencies/find.js';
import type { Scheme } from '../dependencies/schemes.js';

const MAX_LISTED_PAIRS = 2_000_000;
const MAX_BYTES = 2 ** 30;

export interface DependencySummary {
  readonly scheme: Scheme;
  readonly count: number;
  /** The pairs whose outer variable is universal, and those where it is existential. */
  readonly onUniversals: number;
  readonly onExistentials: number;
  readonly trivialCount: number;
  /** `count / trivialCount`; 1 if there are no trivial pairs. */
  readonly share: number;
  /** The outer and the inner variable's names. */
  readonly pairs?: readonly (readonly [string, string])[];
}

function countTrivialPairs({ blocks }: Prefix): number {
  const seen = [0, 0];
  let pairs = 0;
  for (const block of blocks) {
    pairs += blockSize(block) * seen[opponent(block.player)];
    seen[block.player] += blockSize(block);
  }
  return pairs;
}

function* listPairs(formula: Formula, dependencies: Dependencies, meter: Meter): Task<[string, string][]> {
  const pairs: [string, string][] = [];
  const dependants = new IntVector();
  for (let outer = 1; outer <= formula.variableCount; outer++) {
    meter.ticks += dependencies.listDependants(outer, dependants);
    for (const inner of dependants.view()) pairs.push([nameOf(formula, outer), nameOf(formula, inner)]);
    if (meter.spend(10 + 20 * dependants.length)) yield;
  }
  return pairs;
}

export function* summarizeDependencies(
  formula: Formula,
  scheme: Scheme,
  withPairs: boolean,
  meter: Meter,
): Task<DependencySummary> {
  const dependencies = yield* findDependencies(formula, scheme, meter, { maxBytes: MAX_BYTES });
  const byOuter = [0, 0];
  for (let outer = 1; outer <= formula.variableCount; outer++) {
    byOuter[formula.player[outer]] += dependencies.countDependants(outer);
    if (meter.spend(dependencies.ticksToCount(outer))) yield;
  }
  const count = byOuter[EXISTS] + byOuter[FORALL];
  if (withPairs && count > MAX_LISTED_PAIRS) {
    throw new GaveUp(`there are ${count} pairs, and at most ${MAX_LISTED_PAIRS} are listed`);
  }
  const trivialCount = countTrivialPairs(formula);
  return {
    scheme,
    count,
    onUniversals: byOuter[FORALL],
    onExistentials: byOuter[EXISTS],
    trivialCount,
    share: trivialCount === 0 ? 1 : count / trivialCount,
    ...(withPairs && { pairs: yield* listPairs(formula, dependencies, meter) }),
  };
}

/** The lines of a Graphviz drawing, with an arrow from the outer variable of each pair to the inner. */
export function* dependencyDotLines(
  formula: Formula,
  pairs: Iterable<readonly [string, string]>,
): Generator<string> {
  const node = (name: string): string => `"${escapeDot(name)}"`;
  yield 'digraph dependencies {';
  for (let variable = 1; variable <= formula.variableCount; variable++) {
    const name = node(nameOf(formula, variable));
    yield `  ${name} [label=${name}, shape=${formula.player[variable] === EXISTS ? 'box' : 'ellipse'}];`;
  }
  for (const [outer, inner] of pairs) yield `  ${node(outer)} -> ${node(inner)};`;
  yield '}';
}
