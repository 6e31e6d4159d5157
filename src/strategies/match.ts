/** One game between a guide, which plays the winning side, and an opponent who types moves. */
import { bitsOfValue } from '../formula/domain.js';
import { type Literal, literalOf } from '../formula/literal.js';
import type { UserVariable } from '../formula/values.js';
import { variableAfter } from './base.js';
import type { Guide } from './guide.js';

const YES = /^(1|t|true|y|yes)$/i;
const NO = /^(0|f|false|n|no)$/i;

export class Match {
  readonly history: Literal[] = [];
  /** For each answer of the opponent, the length of the history before it. */
  private readonly answers: number[] = [];

  constructor(readonly guide: Guide) {}

  get over(): boolean {
    return this.history.length === this.guide.board.variableCount;
  }

  get isOpponentsTurn(): boolean {
    return !this.over && this.guide.board.player[this.history.length + 1] !== this.guide.winner;
  }

  /** The variable whose turn it is. The game must not be over. */
  get next(): UserVariable {
    return variableAfter(this.guide.board, this.history.length);
  }

  /** Plays the winner's variables up to the opponent's next, and returns those literals. */
  playWinner(): Literal[] {
    const { guide, history } = this;
    const start = history.length;
    while (!this.over && !this.isOpponentsTurn) history.push(guide.allowedAfter(history)[0]);
    return history.slice(start);
  }

  /** Sets the opponent's next variable, if the word is one of its literals or values. */
  playOpponent(word: string): boolean {
    const { name, domain, bits } = this.next;
    const value = word.startsWith(`${name}=`) ? word.slice(name.length + 1) : word;
    const values = domain ? bitsOfValue(domain, value) : truthIn(name, value);
    if (!values) return false;
    this.answers.push(this.history.length);
    this.history.push(...bits.map((bit, place) => literalOf(bit, values[place])));
    return true;
  }

  /** Takes back the opponent's last answer with the reply to it, and returns those literals. */
  undo(): Literal[] {
    return this.history.splice(this.answers.pop() ?? this.history.length);
  }
}

function truthIn(name: string, word: string): [boolean] | undefined {
  if (word === name || word === `-${name}`) return [word === name];
  return YES.test(word) || NO.test(word) ? [YES.test(word)] : undefined;
}
