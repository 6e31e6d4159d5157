/**
 * Skolem and Herbrand functions from the wins of a linear game: each scope plays the first of its winning
 * moves whose reason holds. Whatever the opponent replies, the reason of some win further in holds in turn.
 */
import { finishStrategy, type Strategy } from '../../certificates/strategy.js';
import { FALSE, type Literal, TRUE } from '../../formula/literal.js';
import type { Player, Prefix } from '../../formula/prefix.js';
import type { Task } from '../../work/task.js';
import type { Game, Scope } from './game.js';

interface Win {
  readonly reason: Int32Array;
  /** By position among the scope's inputs. */
  readonly values: Uint8Array;
}

export class WinLog {
  private readonly wins: Win[][];

  constructor(private readonly game: Game) {
    this.wins = game.scopes.map(() => []);
  }

  record({ index, inputs }: Scope, reason: readonly Literal[]): void {
    const values = new Uint8Array(inputs.length);
    for (let i = 0; i < inputs.length; i++) values[i] = this.game.values[inputs[i]];
    this.wins[index].push({ reason: Int32Array.from(reason), values });
    this.game.meter.ticks += 30 + inputs.length + reason.length;
  }

  /** Ends the game: the gates added here are not layered. */
  *strategyOf(player: Player, prefix: Prefix): Task<Strategy> {
    const { circuit, scopes, meter } = this.game;
    const functions = new Int32Array(prefix.variableCount + 1).fill(FALSE);
    for (const { index, inputs } of scopes.filter((scope) => scope.player === player)) {
      const wins = this.wins[index];
      const chosen: Literal[] = [];
      let noneYet = TRUE;
      for (const [position, { reason }] of wins.entries()) {
        const holds = position === wins.length - 1 ? TRUE : circuit.andAll(reason);
        chosen.push(circuit.and(noneYet, holds));
        noneYet = circuit.and(noneYet, holds ^ 1);
        if (meter.spend(30 + 3 * reason.length)) yield;
      }
      for (const [position, input] of inputs.entries()) {
        const [whenFalse, whenTrue] = [0, 1].map((value) =>
          chosen.filter((_, win) => wins[win].values[position] === value),
        );
        functions[input] =
          whenTrue.length <= whenFalse.length ? circuit.orAll(whenTrue) : circuit.orAll(whenFalse) ^ 1;
        if (meter.spend(30 + 4 * wins.length)) yield;
      }
    }
    return yield* finishStrategy(prefix, { player, circuit, functions }, meter);
  }
}
