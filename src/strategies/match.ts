/** One game between the base, which plays the winning side, and an opponent who types moves. */
import { type Literal, literalOf, negative, positive, TRUE } from '../formula/literal.js';
import { after, type LiteralBase } from './base.js';
import { allowedAfter } from './moves.js';

const YES = /^(1|t|true|y|yes)$/i;
const NO = /^(0|f|false|n|no)$/i;

export class Match {
  readonly history: Literal[] = [];
  /** By literal: what is left of its guard. */
  private readonly guards: Int32Array;

  constructor(private readonly base: LiteralBase) {
    this.guards = base.guards.slice();
  }

  get nextVariable(): number {
    return this.history.length + 1;
  }

  get over(): boolean {
    return this.history.length === this.base.variableCount;
  }

  /** Whether the winner wins however both sides go on. */
  isDecided(): boolean {
    const { guards, history, base } = this;
    for (let literal = positive(this.nextVariable); literal < guards.length; literal++) {
      guards[literal] = after(base.bdd, guards[literal], history);
      if (guards[literal] !== TRUE) return false;
    }
    return true;
  }

  /** Plays the winner's variables up to the opponent's next, and returns those literals. */
  playWinner(): Literal[] {
    const { base, history } = this;
    const start = history.length;
    while (!this.over && base.player[this.nextVariable] === base.winner)
      history.push(allowedAfter(base, history)[0]);
    return history.slice(start);
  }

  /** Sets the opponent's next variable, if the word is one of its literals or a truth value. */
  playOpponent(word: string): boolean {
    const variable = this.nextVariable;
    const name = this.base.names[variable];
    if (word === name) this.history.push(positive(variable));
    else if (word === `-${name}`) this.history.push(negative(variable));
    else if (YES.test(word) || NO.test(word)) this.history.push(literalOf(variable, YES.test(word)));
    else return false;
    return true;
  }
}
