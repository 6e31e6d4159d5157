/** Cheap signs that the game search may suit a formula. The portfolio asks without loading the engine. */
import type { Prefix } from '../../../../formula/prefix.js';

const FEWEST_GAME_BLOCKS = 5;
const MOST_MOVE_VARIABLES = 300;

/** With fewer blocks there are too few rounds for different plays to reach the same position. */
export function isGame({ blocks }: Prefix): boolean {
  return blocks.length >= FEWEST_GAME_BLOCKS;
}

/** The search branches on all blocks but the last, and learns nothing, so they must hold moves and not states. */
export function hasShortPlays({ blocks }: Prefix): boolean {
  return blocks[blocks.length - 1].first <= MOST_MOVE_VARIABLES;
}
