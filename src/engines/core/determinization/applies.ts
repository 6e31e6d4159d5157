import { FORALL, type Prefix } from '../../../formula/prefix.js';

/** Whether the prefix is forall-exists. */
export function determinizationApplies({ blocks }: Prefix): boolean {
  return blocks.length === 2 && blocks[0].player === FORALL;
}
