/** A quantified circuit in the form that the engines over circuits play on. */
import type { Circuit } from '../../../formula/circuit.js';
import type { Literal, Variable } from '../../../formula/literal.js';
import { EXISTS, FORALL, type Player, type Prefix } from '../../../formula/prefix.js';
import type { LayeredCircuit } from './layered-circuit.js';

/** The output reads every variable, and there is at least one. */
export interface LayeredFormula extends Prefix {
  readonly circuit: LayeredCircuit;
  readonly output: Literal;
}

export interface Outcome {
  readonly winner: Player;
  /** Its inputs are the formula's variables. */
  readonly circuit: Circuit;
  /**
   * By variable of the winner: its function of earlier blocks, the winner's own included. Unless the goal is
   * a strategy, only the constants of the outermost block are given.
   */
  readonly functions: Int32Array;
}

export function playerOf(prefix: Prefix, variable: Variable): Player {
  return prefix.player[variable] === EXISTS ? EXISTS : FORALL;
}

/** The edge that the player wants to hold. */
export function aimOf(output: Literal, player: Player): Literal {
  return player === EXISTS ? output : output ^ 1;
}
