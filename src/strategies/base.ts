/**
 * A literal base holds all winning strategies at once (Stéphan, "Propos sur les formules booléennes
 * quantifiées", 2010, chapter 3). Each literal has a guard over the earlier variables. The base is optimal:
 * after any history that kept to the guards, a literal's guard holds exactly if the winner still wins after it.
 */
import { Bdd } from '../diagrams/bdd.js';
import type { Edge } from '../diagrams/node-table.js';
import { type Formula, nameOf, outerVariables, ownCount } from '../formula/formula.js';
import { isNegative, type Literal, TRUE, variableOf } from '../formula/literal.js';
import { createPrefix, EXISTS, type Player, type Prefix } from '../formula/prefix.js';
import type { Meter } from '../work/task.js';

/** About 1 GB, with the tables that go with the nodes. */
const MAX_NODES = 2 ** 25;

/** The variables of a game: the user's own, without those that name gates. */
export interface Board extends Prefix {
  /** By variable. */
  readonly names: readonly string[];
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
  return {
    ...createPrefix(runs),
    names: Array.from({ length: count + 1 }, (_, variable) =>
      variable > 0 ? nameOf(formula, variable) : '',
    ),
    outerCount: outerVariables(formula).length,
  };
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

/** What is left of a function once the first variables are set, variable `v` by `history[v - 1]`. */
export function after(bdd: Bdd, edge: Edge, history: readonly Literal[]): Edge {
  while (edge > TRUE && bdd.labelOf(edge) <= history.length) {
    edge = isNegative(history[bdd.labelOf(edge) - 1]) ? bdd.low(edge) : bdd.high(edge);
  }
  return edge;
}

export function showLiteral({ names }: Board, literal: Literal): string {
  return (isNegative(literal) ? '-' : '') + names[variableOf(literal)];
}

export type PlayerName = 'exists' | 'forall';

export function playerName(player: number): PlayerName {
  return player === EXISTS ? 'exists' : 'forall';
}
