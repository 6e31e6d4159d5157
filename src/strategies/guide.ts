/** What knows how to win a game: a literal base, with all the strategies, or a certificate, with one. */
import type { Strategy } from '../certificates/strategy.js';
import { repliesTo } from '../certificates/winning-strategy.js';
import { clausesOf, type Formula } from '../formula/formula.js';
import { FALSE, type Literal, negate, positive, TRUE, type Variable } from '../formula/literal.js';
import { EXISTS, FORALL, type Player } from '../formula/prefix.js';
import { after, allowedAfter, type Board, boardOf, type LiteralBase } from './base.js';

/** In a history, variable `v` is set by `history[v - 1]`. */
export interface Guide {
  readonly board: Board;
  readonly winner: Player;
  /** The literal with which the winner threw the win away. Throws `OptionError` if the guide cannot tell. */
  mistakeIn(history: readonly Literal[]): Literal | undefined;
  /** At the winner's turn, the literals of the next variable that are known to win, false first. */
  allowedAfter(history: readonly Literal[]): Literal[];
  /** Who has won, however both sides go on, if that is plain. It always is once every variable is set. */
  victorAfter(history: readonly Literal[]): Player | undefined;
}

/** Each answer about a literal follows one path in one diagram. */
export function compiledGuide(base: LiteralBase): Guide {
  const { bdd, guards, winner } = base;
  return {
    board: base,
    winner,
    mistakeIn: (history) => history.find((literal) => after(bdd, guards[literal], history) !== TRUE),
    allowedAfter: (history) => allowedAfter(base, history),
    victorAfter(history) {
      for (let literal = positive(history.length + 1); literal < guards.length; literal++)
        if (after(bdd, guards[literal], history) !== TRUE) return undefined;
      return winner;
    },
  };
}

/** The strategy is not believed: the formula says who has won. */
export function certifiedGuide(formula: Formula, strategy: Strategy): Guide {
  const board = boardOf(formula);
  /** One evaluation serves a whole block, since its functions read only the moves before it. Its start renews it. */
  let latest: { count: number; reply: (variable: Variable) => Literal } | undefined;
  return {
    board,
    winner: strategy.player,
    mistakeIn(history) {
      repliesTo(board, board.player, strategy, history);
      return undefined;
    },
    allowedAfter(history) {
      const variable = history.length + 1;
      const count = board.blocks[board.depth[variable]].first - 1;
      if (variable === count + 1 || latest?.count !== count)
        latest = { count, reply: repliesTo(board, board.player, strategy, history.slice(0, count)) };
      return [latest.reply(variable)];
    },
    victorAfter: (history) => victorOf(formula, history),
  };
}

/** Evaluates the matrix with three values. */
function victorOf(formula: Formula, history: readonly Literal[]): Player | undefined {
  const { gates, output = FALSE } = formula.circuit ?? {};
  /** By literal: 1 if it is true. */
  const holds = new Uint8Array(2 * (gates?.nodeCount ?? formula.variableCount + 1));
  for (const literal of [TRUE, ...history]) holds[literal] = 1;
  const isTrue = (literal: Literal): boolean => holds[literal] === 1;
  const isFalse = (literal: Literal): boolean => holds[negate(literal)] === 1;
  if (gates) {
    for (let node = gates.inputCount + 1; node < gates.nodeCount; node++) {
      const operands = gates.operandsOf(node);
      if (operands.some(isFalse)) holds[negate(positive(node))] = 1;
      else if (operands.every(isTrue)) holds[positive(node)] = 1;
    }
    return isTrue(output) ? EXISTS : isFalse(output) ? FORALL : undefined;
  }
  let isSatisfied = true;
  for (const clause of clausesOf(formula)) {
    if (clause.every(isFalse)) return FORALL;
    isSatisfied &&= clause.some(isTrue);
  }
  return isSatisfied ? EXISTS : undefined;
}
