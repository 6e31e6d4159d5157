/** The constraints of both players in one array. A constraint is known by the offset of its header. */
import { IntVector } from '../../../collections/int-vector.js';
import type { Player } from '../../../formula/prefix.js';

export type Constraint = number;

export const SIZE = 0;
/** The owner in the lowest bit, and the flags below. */
export const FLAGS = 1;
/** Where the last search for a literal to watch ended. */
export const RESUME = 2;
/** The number of the dead end in whose analysis it last took part. */
export const USED = 3;
/** Its number in the derivation, when one is recorded. */
export const STEP = 4;
export const HEADER = 5;

/** It is not an input constraint as given, but learned or reduced. */
export const DERIVED = 2;
/** Its first two literals are watched. */
export const WATCHED = 4;
/** It serves as a reason once, and goes at the next clean-up. */
export const PASSING = 8;
export const GARBAGE = 16;

export class Store extends IntVector {
  static readonly FIRST: Constraint = 1;

  constructor() {
    super();
    this.length = Store.FIRST;
  }

  add(literals: IntVector, owner: Player, flags: number, step: number): Constraint {
    const constraint = this.length;
    this.reserve(HEADER + literals.length);
    const { data } = this;
    data[constraint + SIZE] = literals.length;
    data[constraint + FLAGS] = owner | flags;
    data[constraint + RESUME] = 2;
    data[constraint + USED] = 0;
    data[constraint + STEP] = step;
    for (let i = 0; i < literals.length; i++) data[constraint + HEADER + i] = literals.data[i];
    this.length += HEADER + literals.length;
    return constraint;
  }

  ownerOf(constraint: Constraint): Player {
    return (this.data[constraint + FLAGS] & 1) as Player;
  }

  /** The end of its literals, which is also the next constraint. */
  endOf(constraint: Constraint): number {
    return constraint + HEADER + this.data[constraint + SIZE];
  }
}
