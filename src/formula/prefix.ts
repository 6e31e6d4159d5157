import type { Variable } from './literal.js';

export const EXISTS = 0;
export const FORALL = 1;

/** A quantifier, and also the player who sets its variables. */
export type Player = typeof EXISTS | typeof FORALL;

export function opponent(player: Player): Player {
  return player === EXISTS ? FORALL : EXISTS;
}

export function winner(truth: boolean): Player {
  return truth ? EXISTS : FORALL;
}

/** The variables `first .. last`, both included. */
export interface Block {
  readonly player: Player;
  readonly first: Variable;
  readonly last: Variable;
}

/** Variables are `1 .. variableCount` in prefix order. No block is empty, and neighbours differ in player. */
export interface Prefix {
  readonly variableCount: number;
  readonly blocks: readonly Block[];
  /** By variable: the index of its block, 0 being outermost. */
  readonly depth: Int32Array;
  /** By variable: its player. */
  readonly player: Uint8Array;
}

/** The prefix with runs of these sizes. Empty runs vanish and neighbours of one player merge. */
export function createPrefix(runs: Iterable<{ player: Player; size: number }>): Prefix {
  const blocks: Block[] = [];
  let variableCount = 0;
  for (const { player, size } of runs) {
    if (size === 0) continue;
    const first = blocks.at(-1)?.player === player ? blocks.pop()!.first : variableCount + 1;
    variableCount += size;
    blocks.push({ player, first, last: variableCount });
  }
  const depth = new Int32Array(variableCount + 1);
  const player = new Uint8Array(variableCount + 1);
  blocks.forEach((block, index) => {
    depth.fill(index, block.first, block.last + 1);
    player.fill(block.player, block.first, block.last + 1);
  });
  return { variableCount, blocks, depth, player };
}

export function blockSize(block: Block): number {
  return block.last - block.first + 1;
}

export function variablesOf(block: Block): Variable[] {
  return Array.from({ length: blockSize(block) }, (_, index) => block.first + index);
}

/** A prefix in short, such as `E[270]AE[828]`: a block of one variable has no count. */
export function prefixShape({ blocks }: Prefix): string {
  return blocks
    .map((block) => 'EA'[block.player] + (blockSize(block) > 1 ? `[${blockSize(block)}]` : ''))
    .join('');
}
