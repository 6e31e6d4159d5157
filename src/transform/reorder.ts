/**
 * The prefix with the fewest alternations that a dependency scheme allows (Slivovsky and Szeider, "Quantifier
 * Reordering for QBF", 2016). Only the truth value is kept: a move or strategy need not fit the old prefix.
 */
import { IntVector } from '../collections/int-vector.js';
import type { Formula } from '../formula/formula.js';
import type { Variable } from '../formula/literal.js';
import { createPrefix, EXISTS, opponent, type Player } from '../formula/prefix.js';
import type { Dependencies } from '../structure/dependencies/dependencies.js';
import { findDependencies } from '../structure/dependencies/find.js';
import type { Scheme } from '../structure/dependencies/schemes.js';
import type { Meter, Task } from '../work/task.js';

/** By variable: the outermost block that can take it, if block 0 is the opener's. */
function* earliestBlocks(
  formula: Formula,
  dependencies: Dependencies,
  opener: Player,
  meter: Meter,
): Task<Int32Array> {
  const blockOf = Int32Array.from(formula.player, (player) => player ^ opener);
  /** By row: the block to which its dependants have been pushed. */
  const pushedTo = new Map<number, number>();
  const dependants = new IntVector();
  for (let outer = 1; outer <= formula.variableCount; outer++) {
    if (meter.spend(4)) yield;
    const row = dependencies.rowOf[outer];
    const block = blockOf[outer] + 1;
    if (block <= (pushedTo.get(row) ?? 1)) continue;
    pushedTo.set(row, block);
    meter.ticks += dependencies.listDependants(outer, dependants);
    const { data, length } = dependants;
    for (let i = 0; i < length; i++) if (blockOf[data[i]] < block) blockOf[data[i]] = block;
  }
  return blockOf;
}

function groupByBlock(blockOf: Int32Array): Variable[][] {
  const blocks: Variable[][] = [];
  for (let variable = 1; variable < blockOf.length; variable++)
    (blocks[blockOf[variable]] ??= []).push(variable);
  return blocks.filter(() => true);
}

/** The same matrix under a prefix of these blocks. Every variable keeps its number and name. */
function rearrange(formula: Formula, blocks: readonly Variable[][]): Formula {
  const oldOf = Int32Array.from([0, ...blocks.flat()]);
  const newOf = new Int32Array(oldOf.length);
  oldOf.forEach((old, variable) => (newOf[old] = variable));
  const { names, numbers, player, clauseCount, starts, declared } = formula;
  return {
    ...createPrefix(blocks.map((block) => ({ player: player[block[0]] as Player, size: block.length }))),
    clauseCount,
    starts,
    literals: formula.literals.map((literal) => 2 * newOf[literal >> 1] + (literal & 1)),
    numbers: oldOf.map((old) => numbers[old]),
    names: names && Array.from(oldOf, (old) => names[old] ?? String(numbers[old])),
    declared,
  };
}

/** The result is in clause form only. Of two equally short prefixes, it has the one with the old first player. */
export function* reorderPrefix(formula: Formula, scheme: Scheme, meter: Meter): Task<Formula> {
  const dependencies = yield* findDependencies(formula, scheme, meter);
  const opener = formula.blocks.at(0)?.player ?? EXISTS;
  const kept = groupByBlock(yield* earliestBlocks(formula, dependencies, opener, meter));
  const swapped = groupByBlock(yield* earliestBlocks(formula, dependencies, opponent(opener), meter));
  meter.ticks += formula.literals.length + 10 * formula.variableCount;
  return rearrange(formula, swapped.length < kept.length ? swapped : kept);
}
