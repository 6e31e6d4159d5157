/** The clauses of three or more literals, in one array. A clause is the offset of its header. */
import { IntVector } from '../collections/int-vector.js';

/** Header field: the number of literals. */
export const SIZE = 0;
/** Header field: the number of decision levels in a learned clause, or `GIVEN` or `GARBAGE`. */
export const GLUE = 1;
/** Header field: how many more clean-ups a learned clause survives unused, plus `VIVIFIED`. */
export const LIVES = 2;
/** Header field: where the last search for a watch ended, relative to the clause. */
export const CURSOR = 3;
/** The offset of the literals. The first two are watched. */
export const HEADER = 4;

/** The bit that marks a clause as one that vivification has tried. */
export const VIVIFIED = 256;

export const GIVEN = 0;
export const GARBAGE = -1;

/** Binary clauses live in the watch lists alone, which hold this in place of an offset. */
export const BINARY = 0;
/** A binary clause that is falsified is copied here, for analysis. */
export const BINARY_CONFLICT = 1;
export const FIRST_CLAUSE = BINARY_CONFLICT + HEADER + 2;

/** Clauses of low glue are worth keeping through long idle spells. */
export function livesFor(glue: number): number {
  return glue <= 2 ? 12 : glue <= 4 ? 2 : 1;
}

export function createArena(): IntVector {
  const arena = new IntVector();
  arena.length = FIRST_CLAUSE;
  arena.data[BINARY_CONFLICT + SIZE] = 2;
  return arena;
}

export function allocateClause(arena: IntVector, literals: IntVector, glue: number): number {
  const clause = arena.length;
  const size = literals.length;
  arena.reserve(HEADER + size);
  const { data } = arena;
  data[clause + SIZE] = size;
  data[clause + GLUE] = glue;
  data[clause + LIVES] = glue <= 4 ? livesFor(glue) : 0;
  data[clause + CURSOR] = HEADER + 2;
  for (let i = 0; i < size; i++) data[clause + HEADER + i] = literals.data[i];
  arena.length += HEADER + size;
  return clause;
}
