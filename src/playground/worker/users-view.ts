/** Blocks and moves as a formula's author sees them: an integer is one variable rather than its bits. */
import { type Literal, variableOf } from '../../formula/literal.js';
import { type Block, EXISTS, variablesOf } from '../../formula/prefix.js';
import { type UserVariable, userVariablesOf, valuesOf } from '../../formula/values.js';
import type { Board } from '../../strategies/base.js';
import { type BlockOutline, type Excerpt, excerptOf, type Move, type Side } from '../messages.js';

const MOST_BLOCKS = 200;
const MOST_NAMES = 3;
/** Of the variables of one move, the page shows so many. */
export const MOST_VALUES = 500;

export function sideOf(player: number): Side {
  return player === EXISTS ? 'exists' : 'forall';
}

export function variablesIn(board: Board, block: Block): UserVariable[] {
  return userVariablesOf(board, variablesOf(block));
}

export function outlineOf(board: Board): Excerpt<BlockOutline> {
  const { items: blocks, more } = excerptOf(board.blocks, MOST_BLOCKS);
  const items = blocks.map((block) => {
    const names = variablesIn(board, block).map(({ name }) => name);
    return { side: sideOf(block.player), names: excerptOf(names, MOST_NAMES) };
  });
  return { items, more };
}

/** The literals are of one block, and there is at least one. */
export function moveOf(board: Board, literals: readonly Literal[]): Move {
  const values = valuesOf(board, literals);
  // A record would put names that are numbers out of their order.
  const entries = userVariablesOf(board, literals.map(variableOf)).map(
    ({ name }) => [name, values[name]] as const,
  );
  return { side: sideOf(board.player[variableOf(literals[0])]), values: excerptOf(entries, MOST_VALUES) };
}
