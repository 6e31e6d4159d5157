/**
 * A literal base holds all winning strategies at once (Stéphan, "Propos sur les formules booléennes
 * quantifiées", 2010, chapter 3). Each literal has a guard over the earlier variables. The base is optimal:
 * after any history that kept to the guards, a literal's guard holds exactly if the winner still wins after it.
 */
import { Bdd } from '../diagrams/bdd.js';
import type { Edge } from '../diagrams/node-table.js';
import { type Domain, type Value, valueOfBits } from '../formula/domain.js';
import { type Formula, nameOf, outerVariables, ownCount } from '../formula/formula.js';
import { isNegative, type Literal, negative, positive, TRUE, variableOf } from '../formula/literal.js';
import { createPrefix, EXISTS, type Player, type Prefix } from '../formula/prefix.js';
import { typedVariablesOf, type UserVariable, userVariablesOf } from '../formula/values.js';
import { InputError } from '../work/errors.js';
import type { Meter } from '../work/task.js';

/** About 1 GB, with the tables that go with the nodes. */
const MAX_NODES = 2 ** 25;

/** The variables of a game: the user's own, without those that name gates. */
export interface Board extends Prefix {
  /** By variable. */
  readonly names: readonly string[];
  /** By name: the integers and enumerations. The bits of each follow one another, lowest first. */
  readonly domains?: ReadonlyMap<string, Domain>;
  /** A first move sets the variables `1 .. outerCount`. */
  readonly outerCount: number;
}

export interface Guards {
  readonly winner: Player;
  /** Ordered as the prefix is. */
  readonly bdd: Bdd;
  /** By literal. Those of the loser are `TRUE`. */
  readonly guards: Int32Array;
}

export type LiteralBase = Board & Guards;

export function boardOf(formula: Formula): Board {
  const count = ownCount(formula);
  const runs = formula.blocks.map(({ player, first, last }) => ({
    player,
    size: Math.max(0, Math.min(last, count) - first + 1),
  }));
  const typed = formula.domains ? typedVariablesOf(formula).filter((one) => isInOnePiece(formula, one)) : [];
  return {
    ...createPrefix(runs),
    ...(typed.length > 0 && { domains: new Map(typed.map(({ name, domain }) => [name, domain!])) }),
    names: Array.from({ length: count + 1 }, (_, variable) =>
      variable > 0 ? nameOf(formula, variable) : '',
    ),
    outerCount: outerVariables(formula).length,
  };
}

/** Only such a variable can be played in one move. The bits of any other pass for Booleans. */
export function isInOnePiece({ depth }: Prefix, { bits }: UserVariable): boolean {
  return bits.every((bit, place) => bit === bits[0] + place && depth[bit] === depth[bits[0]]);
}

/** The variable that is set after so many bits. Where they end inside one, that is its next bit alone. */
export function variableAfter(board: Board, count: number): UserVariable {
  const [variable] = userVariablesOf(board, [count + 1]);
  return variable.bits[0] === count + 1 ? variable : { name: board.names[count + 1], bits: [count + 1] };
}

export function createBdd({ variableCount }: Prefix, meter: Meter): Bdd {
  return new Bdd(
    Int32Array.from({ length: variableCount }, (_, index) => index + 1),
    MAX_NODES,
    meter,
  );
}

/** Guards that allow everything. */
export function openGuards({ variableCount }: Prefix): Int32Array {
  return new Int32Array(2 * variableCount + 2).fill(TRUE);
}

/** The literals of the next variable that keep the win, false first. The history must have kept it. */
export function allowedAfter({ bdd, guards }: Guards, history: readonly Literal[]): Literal[] {
  const variable = history.length + 1;
  const allowed = [negative(variable), positive(variable)].filter(
    (literal) => after(bdd, guards[literal], history) === TRUE,
  );
  if (allowed.length === 0) throw new InputError('the literal base is damaged: it leads to a dead end');
  return allowed;
}

/** What is left of a function once the first variables are set, variable `v` by `history[v - 1]`. */
export function after(bdd: Bdd, edge: Edge, history: readonly Literal[]): Edge {
  while (edge > TRUE && bdd.labelOf(edge) <= history.length) {
    edge = isNegative(history[bdd.labelOf(edge) - 1]) ? bdd.low(edge) : bdd.high(edge);
  }
  return edge;
}

/** The value of a variable in a history that sets it. */
export function valueIn({ domain, bits }: UserVariable, history: readonly Literal[]): Value {
  const values = bits.map((bit) => !isNegative(history[bit - 1]));
  return domain ? valueOfBits(domain, values) : values[0];
}

/** `x`, `-x` or `take=2`. */
export function wordOf(name: string, value: Value): string {
  return typeof value === 'boolean' ? (value ? name : `-${name}`) : `${name}=${value}`;
}

export function showLiteral({ names }: Board, literal: Literal): string {
  return (isNegative(literal) ? '-' : '') + names[variableOf(literal)];
}

export type PlayerName = 'exists' | 'forall';

export function playerName(player: number): PlayerName {
  return player === EXISTS ? 'exists' : 'forall';
}
