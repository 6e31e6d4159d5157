/** A match as the page plays it: a whole block at a time, and only until the outcome is plain. */
import type { Value, Values } from '../../formula/domain.js';
import { isNegative } from '../../formula/literal.js';
import { type Block, opponent } from '../../formula/prefix.js';
import { literalsOfValue, type UserVariable } from '../../formula/values.js';
import type { Guide } from '../../strategies/guide.js';
import { Match } from '../../strategies/match.js';
import { OptionError, VerificationError } from '../../work/errors.js';
import { countOf, valueAt, valuesIn } from '../domains.js';
import { type Choice, excerptOf, type Position } from '../messages.js';
import { MOST_VALUES, moveOf, sideOf, variablesIn } from './users-view.js';

const MOST_MOVES_SHOWN = 50;
/** The user's moves are tried out beforehand if there are this few, and that visits at most so many literals. */
const MOST_TRIALS = 256;
const MOST_VISITS = 2 ** 23;

export class Bout {
  private readonly match: Match;

  /** `size` is the formula's number of literals. */
  constructor(
    private readonly guide: Guide,
    private readonly size: number,
  ) {
    this.match = new Match(guide);
    this.reply();
  }

  /** A variable that is left out takes its first value. Throws `OptionError` for a value outside its domain. */
  play(values: Values): void {
    if (this.isOver()) throw new OptionError('the game is over');
    const words = this.toSet().map((variable) => {
      const { name, domain } = variable;
      const value = Object.hasOwn(values, name) ? values[name] : valueAt(domain, 0);
      const [literal] = literalsOfValue(variable, value);
      return domain ? `${name}=${value}` : (isNegative(literal) ? '-' : '') + name;
    });
    for (const word of words) this.match.playOpponent(word);
    this.reply();
  }

  /** Takes back the user's last move, and the reply to it. */
  undo(): void {
    const last = this.played().findLast(({ player }) => player !== this.guide.winner);
    while (last && this.match.history.length >= last.first) this.match.undo();
  }

  position(): Position {
    const { board, winner } = this.guide;
    const played = this.played();
    const items = played
      .slice(-MOST_MOVES_SHOWN)
      .map(({ first, last }) => moveOf(board, this.match.history.slice(first - 1, last)));
    return {
      user: sideOf(opponent(winner)),
      moves: { items, more: played.length - items.length },
      canUndo: played.some(({ player }) => player !== winner),
      turn: this.isOver() ? undefined : excerptOf(this.choices(), MOST_VALUES),
    };
  }

  private reply(): void {
    if (!this.isOver()) this.match.playWinner();
  }

  private isOver(): boolean {
    const victor = this.guide.victorAfter(this.match.history);
    if (victor === opponent(this.guide.winner)) throw new VerificationError('the strategy has lost');
    return victor !== undefined;
  }

  private played(): Block[] {
    return this.guide.board.blocks.filter(({ last }) => last <= this.match.history.length);
  }

  private toSet(): UserVariable[] {
    const { board } = this.guide;
    return variablesIn(board, board.blocks[this.played().length]);
  }

  private choices(): Choice[] {
    const variables = this.toSet();
    const { tried, lasting } = this.tryMoves(variables);
    return variables.map(({ name, domain }, place) => ({
      name,
      domain,
      suggested: lasting[0]?.[place] ?? valueAt(domain, 0),
      losing: [...new Set(tried.map((move) => move[place]))].filter(
        (value) => !lasting.some((move) => move[place] === value),
      ),
    }));
  }

  /** All moves or none, and those of them after which the game goes on. An illegal move ends it. */
  private tryMoves(variables: readonly UserVariable[]): { tried: Value[][]; lasting: Value[][] } {
    const count = variables.reduce((product, { domain }) => product * countOf(domain), 1);
    if (count > MOST_TRIALS || count * this.size > MOST_VISITS) return { tried: [], lasting: [] };
    let tried: Value[][] = [[]];
    for (const { domain } of variables)
      tried = tried.flatMap((move) => valuesIn(domain).map((value) => [...move, value]));
    const lasting = tried.filter((move) => {
      const literals = variables.flatMap((variable, place) => literalsOfValue(variable, move[place]));
      return this.guide.victorAfter(this.match.history.concat(literals)) === undefined;
    });
    return { tried, lasting };
  }
}
