/**
 * What a certificate may tell its checker about how it was made. A strategy read from a table of positions is out
 * of reach for one SAT call, but easy to check move by move. Nothing here is taken on trust.
 */
import type { Circuit, CircuitData } from '../../formula/circuit.js';
import type { Literal } from '../../formula/literal.js';

/** Positions are remembered where a block begins, and after every so many of its variables. */
export const MEMO_DISTANCE = 4;

/** Plain data, so that it can be sent to another thread. Variables are the formula's own, in prefix order. */
export interface Hints {
  /** The clauses as a circuit. A formula that has a circuit needs none. */
  readonly matrix?: Omit<Matrix, 'gates'> & { readonly gates: CircuitData };
  /** The variables from the top of the diagrams down. */
  readonly order: Int32Array;
  /** By variable: the stage, from 1, in which it leaves the matrix; 0 if it is played. */
  readonly stages: Int32Array;
  /**
   * The plays that the winner allows, as a decision diagram. Node `n`, from 2, is three entries from `3 * (n - 2)`:
   * a variable, and the nodes after its values false and true. Node 0 is never played, and after node 1 any move
   * will do. The last node is the root.
   */
  readonly plays: Int32Array;
}

export interface Matrix {
  readonly gates: Circuit;
  readonly output: Literal;
  /** By variable: the edge that stands in for it. */
  readonly definitions: Int32Array;
}
