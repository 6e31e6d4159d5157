import type { Literal } from '../formula/literal.js';
import { type Prefix, winner } from '../formula/prefix.js';
import type { Derivation } from './calculus.js';
import type { Proof } from './proof.js';
import type { Strategy } from './strategy.js';

/** An answer, with the evidence that the goal asked for. */
export interface Verdict {
  readonly truth: boolean;
  /**
   * Where the outermost block's player wins: a winning move in that block. A variable that it leaves out
   * may take either value.
   */
  readonly move?: readonly Literal[];
  readonly strategy?: Strategy;
  readonly proof?: Proof;
  /** What the gates engine gives in place of a resolution proof. */
  readonly derivation?: Derivation;
}

export function outerPlayerWins(prefix: Prefix, truth: boolean): boolean {
  return prefix.blocks.at(0)?.player === winner(truth);
}
