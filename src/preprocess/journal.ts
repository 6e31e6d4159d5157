/** The record of what the passes did, from which a strategy of the simpler formula becomes one of the original. */
import { IntVector } from '../collections/int-vector.js';
import type { Circuit } from '../formula/circuit.js';
import { FALSE, type Literal, negate } from '../formula/literal.js';
import type { Player } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';

/** The winner's strategy on its way back. A move is the case in which every value is a constant. */
export class Lifting {
  constructor(
    readonly player: Player,
    readonly circuit: Circuit,
    /** By variable of the store: an edge of the circuit that reads only the loser's variables. */
    readonly values: Int32Array,
    readonly meter: Meter,
    /** The ticks that the search for one universal's function may take. */
    readonly effort = Infinity,
  ) {}

  valueOf(literal: Literal): Literal {
    return this.values[literal >> 1] ^ (literal & 1);
  }
}

/** Undoes a step that no repair describes. */
export type Undo = (lifting: Lifting) => Task<void>;

/**
 * Most steps are undone by a repair: "where these literals are all false, make those true". A repair is
 * for one player, and reads nothing quantified after what it sets. Only the winner's entries are replayed.
 */
export class Journal {
  /** Each repair is its conditions, its witnesses, and then their two counts and the player. */
  private readonly repairs = new IntVector();
  private readonly undos: { position: number; player: Player; undo: Undo }[] = [];
  private conditions = 0;
  private witnesses = 0;

  /** Steps on variables beyond `deepestLevel` are not recorded, since the goal does not ask for them. */
  constructor(private readonly deepestLevel: number) {}

  /** A point to come back to with `replay`. */
  get position(): number {
    return this.repairs.length;
  }

  /** Forgets all that has been recorded since this position. */
  truncate(position: number): void {
    this.repairs.length = position;
    this.undos.length = this.undos.findLastIndex((entry) => entry.position <= position) + 1;
  }

  records(level: number): boolean {
    return level <= this.deepestLevel;
  }

  whereFalse(literal: Literal): void {
    this.repairs.push(literal);
    this.conditions++;
  }

  makeTrue(literal: Literal): void {
    this.repairs.push(literal);
    this.witnesses++;
  }

  /** Ends the repair made of the `whereFalse` and then the `makeTrue` calls since the last one. */
  commit(player: Player): void {
    this.repairs.push(this.conditions);
    this.repairs.push(this.witnesses);
    this.repairs.push(player);
    this.conditions = this.witnesses = 0;
  }

  addUndo(player: Player, undo: Undo): void {
    // An empty repair gives the entry a position of its own.
    this.commit(player);
    this.undos.push({ position: this.position, player, undo });
  }

  /** Undoes everything before `position`, latest first. */
  *replay(position: number, lifting: Lifting): Task<void> {
    const { data } = this.repairs;
    const { circuit, values, meter } = lifting;
    const operands = new IntVector();
    let next = this.undos.findLastIndex((entry) => entry.position <= position);
    while (position > 0) {
      const isWinners = data[position - 1] === lifting.player;
      if (next >= 0 && this.undos[next].position === position) {
        if (isWinners) yield* this.undos[next].undo(lifting);
        next--;
      }
      const end = position - 3;
      const middle = end - data[position - 2];
      position = middle - data[position - 3];
      if (meter.spend(isWinners ? 20 + 4 * (end - position) : 1)) yield;
      if (!isWinners) continue;
      operands.clear();
      for (let i = position; i < middle; i++) operands.push(negate(lifting.valueOf(data[i])));
      const applies = circuit.andAll(operands.view());
      for (let i = middle; i < end && applies !== FALSE; i++)
        values[data[i] >> 1] = circuit.or(applies, lifting.valueOf(data[i])) ^ (data[i] & 1);
    }
  }
}
