/**
 * Generates the propagation rules of a connective from its truth table. A schema is a triple `(x o y) <-> z`
 * with its variables renamed to 1, 2 and 3 in prefix order, and with their quantifiers.
 */
import { FALSE, type Literal, negative, positive, TRUE, type Variable } from '../../../formula/literal.js';

export interface Rule {
  /** A contradictory triple is false as a formula of its own; a tautological one holds for all values. */
  readonly kind: 'contradictory' | 'tautological' | 'substitution' | 'contingent';
  /** Each existential that equals one constant or one earlier literal in every play that its player wins. */
  readonly substitutions: readonly (readonly [Variable, Literal])[];
  /** Bit `value` is set if giving the outermost variable that value never harms the triple. */
  readonly harmless: number;
}

/** Bit `variable - 1` of `universals` is set for a universal variable. */
export function schemaIndex(x: Literal, y: Literal, z: Literal, universals: number): number {
  return (x << 9) | (y << 6) | (z << 3) | universals;
}

export function ruleTable(connective: number): Rule[] {
  return Array.from({ length: 1 << 12 }, (_, index) =>
    ruleOf(connective, [index >> 9, (index >> 6) & 7, (index >> 3) & 7], index & 7),
  );
}

/** A play gives variable `v` the value of its bit `v - 1`. */
const PLAYS = [0, 1, 2, 3, 4, 5, 6, 7];

function valueIn(play: number, literal: Literal): number {
  return (((play << 1) >> (literal >> 1)) ^ literal) & 1;
}

function ruleOf(connective: number, [x, y, z]: Literal[], universals: number): Rule {
  const holds = (play: number): boolean =>
    ((connective >> (2 * valueIn(play, x) + valueIn(play, y))) & 1) === valueIn(play, z);
  /** Whether the existential player wins after the first `moves` of the play. */
  const wins = (play: number, moves: number): boolean => {
    if (moves === 3) return holds(play);
    const [low, high] = [wins(play & ~(1 << moves), moves + 1), wins(play | (1 << moves), moves + 1)];
    return (universals >> moves) & 1 ? low && high : low || high;
  };
  if (!wins(0, 0)) return { kind: 'contradictory', substitutions: [], harmless: 0 };
  if (PLAYS.every(holds)) return { kind: 'tautological', substitutions: [], harmless: 3 };

  // These plays are the models of the optimal literal base: each move of theirs keeps the game won.
  const winning = PLAYS.filter((play) => [1, 2, 3].every((moves) => wins(play, moves)));
  const substitutions: [Variable, Literal][] = [];
  const earlier = [FALSE, TRUE];
  for (const variable of [1, 2, 3]) {
    const forced = earlier.find((literal) =>
      winning.every((play) => valueIn(play, literal) === valueIn(play, positive(variable))),
    );
    if (forced !== undefined) substitutions.push([variable, forced]);
    earlier.push(positive(variable), negative(variable));
  }
  const isHarmless = (value: number): boolean =>
    PLAYS.every((play) => !holds(play) || holds((play & ~1) | value));
  const harmless = +isHarmless(0) | (+isHarmless(1) << 1);
  return { kind: substitutions.length > 0 ? 'substitution' : 'contingent', substitutions, harmless };
}
