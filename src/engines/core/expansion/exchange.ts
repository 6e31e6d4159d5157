/** Trades the counter-moves of a component's second block with other workers. */
import { literalOf } from '../../../formula/literal.js';
import { variablesOf } from '../../../formula/prefix.js';
import type { CounterMoves } from '../../../work/counter-moves.js';
import type { Component } from '../../shared/circuits/components.js';

const MESSAGE_TICKS = 100_000;

export class Exchange {
  /** The formula's variables for those of the block. */
  private readonly origins: number[];
  private heard = 0;

  /** A listener pays for a message and a copy of the circuit, so finding a move must have cost `bargain` times that. */
  constructor(
    { blocks, origins }: Component,
    private readonly moves: CounterMoves,
    private readonly bargain: number,
  ) {
    this.origins = variablesOf(blocks[1]).map((variable) => origins[variable]);
  }

  offer(values: Uint8Array, findingTicks: number, copyingTicks: number): void {
    if (findingTicks < this.bargain * Math.max(copyingTicks, MESSAGE_TICKS)) return;
    this.moves.tell?.(this.origins.map((variable, index) => literalOf(variable, values[index] === 1)));
  }

  /** The values of the block in each new move. Moves that say little about it belong to other components. */
  take(): Uint8Array[] {
    const { moves, origins } = this;
    const taken: Uint8Array[] = [];
    for (const move of moves.since(this.heard)) {
      const values = new Map(move.map((literal) => [literal >> 1, ~literal & 1]));
      if (2 * origins.filter((variable) => values.has(variable)).length > origins.length)
        taken.push(Uint8Array.from(origins, (variable) => values.get(variable) ?? 0));
    }
    this.heard = moves.count;
    return taken;
  }
}
